package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.RadioProbe;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.RadioSurvey;
import dev.lockstep.sdrdriver.radio.Radios;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "init",
    description = "Write an experiment for the radios that are plugged in. It transmits nothing.")
final class InitCommand extends Subcommand {
  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The experiment file to write (default: standard output).")
  @Nullable Path out;

  @Mixin ForceOption force = new ForceOption();

  @Override
  void run(Terminal terminal) {
    if (out != null) {
      OutputFile.check(out, force.enabled());
    }
    FirstExperiment experiment = survey();
    String text = experiment.toYaml();
    experiment.leftOut().forEach(terminal::warn);
    if (out == null) {
      terminal.out().print(text);
      return;
    }
    OutputFile.writeString(out, text, force.enabled());
    terminal.note("Wrote " + out + ": " + experiment.summary() + ".");
    terminal.note(
        "Check the cabling that it describes, then: lockstep calibrate " + out + " --transmit");
  }

  /** Holds all radios open at once, as a run would, since some drivers cannot do that. */
  private static FirstExperiment survey() {
    RadioSurvey boards = RadioSurvey.hackRf();
    RadioSurvey others = RadioSurvey.soapy();
    List<RadioSurvey.Found> found = new ArrayList<>(boards.radios());
    others.radios().stream()
        .filter(radio -> boards.version() == null || !isHackRf(radio.address()))
        .forEach(found::add);
    if (found.isEmpty()) {
      String first = String.valueOf(boards.problem());
      throw new RadioException(
          "no radio was found: "
              + (first.equals(others.problem())
                  ? first
                  : first + ". For other radios, see 'lockstep devices'"));
    }
    List<Radio> open = new ArrayList<>();
    try {
      List<FirstExperiment.Candidate> usable = new ArrayList<>();
      List<String> problems = new ArrayList<>();
      for (RadioSurvey.Found each : found) {
        if (each.problem() != null) {
          problems.add(each.address() + ": " + each.problem());
          continue;
        }
        try {
          Radio radio = Radios.open(each.address(), Radios.Permission.RECEIVE_ONLY);
          open.add(radio);
          usable.add(
              new FirstExperiment.Candidate(
                  each.address(), each.description(), (RadioProbe) radio));
        } catch (RadioException | BadInputException e) {
          problems.add(String.valueOf(e.getMessage()));
        }
      }
      return new FirstExperiment(usable, problems);
    } finally {
      open.forEach(Radio::close);
    }
  }

  private static boolean isHackRf(RadioAddress address) {
    return address.toString().matches("soapy:driver=hackrf(,.*)?");
  }
}
