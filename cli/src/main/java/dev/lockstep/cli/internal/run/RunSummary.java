package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.loop.LoopResult;
import dev.lockstep.calibration.loop.Verdict;
import dev.lockstep.calibration.message.DemodulationMeter.Reading;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.cli.internal.page.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a run came to, as JSON and as text.
 *
 * @param program the version of Lockstep
 * @param error why the run failed, or null
 * @param losses warnings of what the disk was too slow for
 * @param data how far the file came, if the message is one
 */
public record RunSummary(
    String program,
    Plan plan,
    RunStatus status,
    @Nullable String error,
    LoopResult result,
    Verdict verdict,
    long samplesRecorded,
    List<Event> losses,
    @Nullable DataOutcome data) {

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
    json.put("beam", verdict.beam());
    json.put("no_beam_cause", status == RunStatus.RUNNING ? null : verdict.cause());
    json.put("gain", result.gain());
    json.put("estimated_gain", result.estimatedGain());
    json.put("slots", result.slots());
    json.put("seconds", seconds());
    json.put("db_over_one", result.decibelsOverOne());
    json.put("db_over_strongest", verdict.decibelsOverStrongest());
    json.put("transmitters_in_beam", verdict.transmittersInBeam());
    json.put("gain_in_beam", verdict.gainInBeam());
    json.put("feedback_bits_per_second", verdict.feedbackBitsPerSecond());
    json.put("slots_to_90", result.slotsTo90());
    json.put("seconds_to_90", result.secondsTo90());
    Map<String, @Nullable Object> message = new LinkedHashMap<>();
    stages().forEach(stage -> message.put(stage.key, json(stage.reading)));
    json.put("message", message);
    if (data != null) {
      json.put("data", data.json());
    }
    json.put("transmitters", new TransmitterTable(plan, result.transmitters()).json());
    json.put("samples_received", samplesReceived());
    json.put("samples_recorded", samplesRecorded);
    json.put("unknown", unknown());
    json.put("warnings", warnings());
    return json;
  }

  /** Returns why each headline number that is null is so. */
  private Map<String, String> unknown() {
    Map<String, String> reasons = new LinkedHashMap<>();
    String estimate = Objects.requireNonNullElse(verdict.unknownEstimate(), "no signal arrived");
    if (Double.isNaN(result.gain())) {
      reasons.put(
          "gain",
          plan.isSelfContained() ? estimate : "only simulated air in the same process knows it");
    }
    if (Double.isNaN(result.estimatedGain())) {
      reasons.put("estimated_gain", estimate);
    }
    if (Double.isNaN(result.decibelsOverOne())) {
      reasons.put("db_over_one", estimate);
    }
    if (result.slotsTo90().isEmpty()) {
      reasons.put("slots_to_90", isGainKnown() ? "the gain never stayed at 0.9" : estimate);
    }
    return reasons;
  }

  private boolean isGainKnown() {
    return !Double.isNaN(result.gain()) || !Double.isNaN(result.estimatedGain());
  }

  /** Returns the line that comes first if there was no beam. */
  Optional<String> noBeam() {
    return Optional.ofNullable(verdict.cause()).map(cause -> "No beam: " + cause + ".");
  }

  String inBeam() {
    return verdict.transmittersInBeam() + " of " + plan.transmitters();
  }

  String feedbackRate() {
    return Text.quantity(verdict.feedbackBitsPerSecond(), 3, "bit/s");
  }

  /** Says what the receiver tells the transmitters in this mode. */
  String fedBack() {
    String answers = plan.experiment().algorithm().isDirect() ? "" : "an answer a slot";
    String pilots =
        switch (plan.experiment().calibration().mode()) {
          case OFF -> "";
          case TIMING -> "each timing and frequency, but no phase";
          case ON, AUTO -> "each phase and timing";
        };
    return answers.isEmpty() || pilots.isEmpty() ? answers + pilots : answers + ", and " + pilots;
  }

  /** Returns the lines for the terminal. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    noBeam().ifPresent(line -> lines.addAll(List.of(line, "")));
    lines.add(Words.transmitters(plan.experiment()) + ": " + Words.setting(plan.experiment()));
    lines.add("");
    if (data != null) {
      lines.addAll(data.lines());
      lines.add("");
    }
    List<List<String>> facts = new ArrayList<>();
    if (!Double.isNaN(result.gain())) {
      facts.add(List.of("Gain", Text.fixed(result.gain(), 3) + " of the ideal"));
    }
    String unknown = verdict.unknownEstimate();
    facts.add(
        List.of(
            "Estimated gain",
            unknown != null
                ? "unknown, as " + unknown
                : Text.fixed(result.estimatedGain(), 3, " of the ideal")));
    if (verdict.transmittersInBeam() < plan.transmitters()) {
      facts.add(
          List.of(
              "In the beam",
              inBeam()
                  + " transmitters, whose own gain is "
                  + Text.fixed(verdict.gainInBeam(), 3)));
    }
    facts.add(List.of("Over one transmitter", overOne() + " (" + idealOverOne() + ")"));
    facts.add(
        List.of(
            "Slots to 90%",
            slotsTo90() + (result.slotsTo90().isPresent() ? " (" + timeTo90() + ")" : "")));
    facts.add(List.of("Feedback", feedbackRate() + " (" + fedBack() + ")"));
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
    String ideal = "ideal " + Text.fixed(verdict.idealDecibelsOverOne(), 1, " dB");
    boolean unequal = result.decibelsOverOne() - verdict.decibelsOverStrongest() > 0.5;
    return unequal
        ? ideal
            + "; "
            + Text.fixed(verdict.decibelsOverStrongest(), 1, " dB")
            + " over the strongest"
        : ideal;
  }

  String slotsTo90() {
    return result.slotsTo90().isPresent()
        ? "" + result.slotsTo90().getAsLong()
        : isGainKnown() ? "not reached" : Text.UNKNOWN;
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
