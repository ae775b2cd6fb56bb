package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.loop.LoopResult;
import dev.lockstep.calibration.message.DemodulationMeter.Reading;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.cli.internal.page.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a run came to, as JSON and as text.
 *
 * @param program the version of Lockstep
 * @param error why the run failed, or null
 * @param losses warnings of what the disk was too slow for
 */
public record RunSummary(
    String program,
    Plan plan,
    RunStatus status,
    @Nullable String error,
    LoopResult result,
    long samplesRecorded,
    List<Event> losses) {

  static final List<String> MESSAGE_HEADINGS =
      List.of("Message", "EVM", "Bit error rate", "Errors");

  /** One stage's demodulation. */
  record Demodulated(String key, String name, @Nullable Reading reading) {}

  /** Returns the object of {@code summary.json}. */
  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("version", RunFolder.VERSION);
    json.put("lockstep", program);
    json.put("status", Words.key(status));
    json.put("error", error);
    json.put("gain", result.gain());
    json.put("estimated_gain", result.estimatedGain());
    json.put("slots", result.slots());
    json.put("seconds", seconds());
    json.put("db_over_one", result.decibelsOverOne());
    json.put("slots_to_90", result.slotsTo90());
    json.put("seconds_to_90", result.secondsTo90());
    Map<String, @Nullable Object> message = new LinkedHashMap<>();
    stages().forEach(stage -> message.put(stage.key, json(stage.reading)));
    json.put("message", message);
    json.put("transmitters", new TransmitterTable(plan, result.transmitters()).json());
    json.put("samples_received", samplesReceived());
    json.put("samples_recorded", samplesRecorded);
    json.put("warnings", warnings());
    return json;
  }

  /** Returns the lines for the terminal. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(Words.transmitters(plan.experiment()) + ": " + Words.setting(plan.experiment()));
    lines.add("");
    List<List<String>> facts = new ArrayList<>();
    if (!Double.isNaN(result.gain())) {
      facts.add(List.of("Gain", Text.fixed(result.gain(), 3) + " of the ideal"));
    }
    facts.add(List.of("Estimated gain", Text.fixed(result.estimatedGain(), 3, " of the ideal")));
    facts.add(List.of("Over one transmitter", overOne() + " (" + idealOverOne() + ")"));
    facts.add(
        List.of(
            "Slots to 90%",
            slotsTo90() + (result.slotsTo90().isPresent() ? " (" + timeTo90() + ")" : "")));
    facts.add(List.of(status == RunStatus.COMPLETE ? "Ran for" : "Stopped after", length()));
    lines.addAll(Columns.lines(facts, 2));
    if (!messageRows().isEmpty()) {
      lines.add("");
      lines.addAll(
          Columns.lines(
              Stream.concat(Stream.of(MESSAGE_HEADINGS), messageRows().stream()).toList(), 1));
    }
    return lines;
  }

  List<Demodulated> stages() {
    return List.of(
        new Demodulated("single", "One transmitter", result.single()),
        new Demodulated("before", "Before the beam", result.before()),
        new Demodulated("after", "With the beam", result.after()));
  }

  List<List<String>> messageRows() {
    List<List<String>> rows = new ArrayList<>();
    for (Demodulated stage : stages()) {
      Reading reading = stage.reading;
      if (reading != null) {
        rows.add(
            List.of(
                stage.name, Words.evm(reading), Words.errorRate(reading), Words.errors(reading)));
      }
    }
    return rows;
  }

  List<String> warnings() {
    Stream<String> events =
        Stream.concat(result.events().stream(), losses.stream())
            .filter(Event::warning)
            .map(Event::text);
    return Stream.of(plan.message().warnings().stream(), plan.warnings().stream(), events)
        .flatMap(each -> each)
        .distinct()
        .toList();
  }

  String overOne() {
    return Text.fixed(result.decibelsOverOne(), 1, " dB");
  }

  String idealOverOne() {
    return "ideal " + Text.fixed(20 * Math.log10(plan.transmitters()), 1, " dB");
  }

  String slotsTo90() {
    return result.slotsTo90().isPresent() ? "" + result.slotsTo90().getAsLong() : "not reached";
  }

  String timeTo90() {
    return result.slotsTo90().isPresent()
        ? Words.seconds(result.secondsTo90()) + " into the run"
        : "";
  }

  String length() {
    return Words.seconds(seconds()) + ", " + Words.count(result.slots(), "slot");
  }

  long samplesReceived() {
    return result.slots() * plan.slotSamples();
  }

  private double seconds() {
    return samplesReceived() / plan.experiment().sampleRateHz();
  }

  private static @Nullable Map<String, Object> json(@Nullable Reading reading) {
    if (reading == null) {
      return null;
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("evm", reading.evm());
    json.put("bit_error_rate", reading.bitErrorRate());
    json.put("bit_errors", reading.bitErrors());
    json.put("bits", reading.bits());
    return json;
  }
}
