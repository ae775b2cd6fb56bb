package dev.lockstep.cli.internal;

import dev.lockstep.sdrdriver.radio.RadioSurvey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "devices",
    description = "List the radios on this computer, and what stops any from working.")
final class DevicesCommand extends Subcommand {
  private static final int JSON_VERSION = 1;

  @Mixin JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    List<RadioSurvey> surveys = List.of(RadioSurvey.hackRf(), RadioSurvey.soapy());
    if (json.enabled()) {
      Map<String, Object> result = new LinkedHashMap<>();
      result.put("version", JSON_VERSION);
      result.put("libraries", surveys.stream().map(DevicesCommand::library).toList());
      result.put(
          "radios",
          surveys.stream()
              .flatMap(survey -> survey.radios().stream())
              .map(DevicesCommand::radio)
              .toList());
      terminal.json(result);
      return;
    }
    for (RadioSurvey survey : surveys) {
      terminal.line(
          "%s", survey.library() + (survey.version() == null ? "" : " " + survey.version()));
      for (RadioSurvey.Found radio : survey.radios()) {
        String state =
            radio.problem() == null ? radio.description() : "unusable: " + radio.problem();
        terminal.line(
            "  %-15s  %s", Terminal.oneLine(radio.address().toString()), Terminal.oneLine(state));
      }
      if (survey.problem() != null) {
        terminal.line("  %s", survey.problem());
      }
    }
    if (surveys.stream().allMatch(survey -> survey.radios().isEmpty())) {
      terminal.line("No radio was found. Simulated radios need none: try 'lockstep run'.");
    }
  }

  private static Map<String, @Nullable Object> library(RadioSurvey survey) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("name", survey.library());
    fields.put("version", survey.version());
    fields.put("problem", survey.problem());
    return fields;
  }

  private static Map<String, @Nullable Object> radio(RadioSurvey.Found radio) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("address", radio.address());
    fields.put("description", radio.description().isEmpty() ? null : radio.description());
    fields.put("problem", radio.problem());
    return fields;
  }
}
