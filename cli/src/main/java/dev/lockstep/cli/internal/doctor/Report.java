package dev.lockstep.cli.internal.doctor;

import dev.lockstep.calibration.internal.doctor.Checkup;
import dev.lockstep.calibration.internal.doctor.Forecast;
import dev.lockstep.calibration.internal.doctor.Oscillator;
import dev.lockstep.calibration.loop.LoopResult;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.cli.internal.page.Page;
import dev.lockstep.cli.internal.page.Text;
import dev.lockstep.cli.internal.run.Columns;
import dev.lockstep.cli.internal.run.TransmitterTable;
import dev.lockstep.cli.internal.run.Words;
import dev.lockstep.sdrdriver.radio.RadioAddress;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The findings of one calibration, in words and as JSON.
 *
 * @param program the version of Lockstep
 * @param failure why the calibration failed, or null
 */
public record Report(
    String program, Plan plan, LoopResult result, Checkup checkup, @Nullable String failure) {
  /** The format of the JSON, and of the files beside it. */
  private static final int VERSION = 1;

  /** About the time over which a transmitter predicts, and ten times that. */
  private static final double SHORT_TAU_SECONDS = 0.02;

  private static final double LONG_TAU_SECONDS = 0.2;

  /** Returns the lines for the terminal. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>(Columns.lines(transmitters().text(), 2));
    lines.add("");
    lines.addAll(Columns.lines(radios(), 1));
    lines.add("");
    List<List<String>> rows = new ArrayList<>();
    for (Page.Stat stat : stats()) {
      rows.add(List.of(stat.label(), stat.value() + " " + stat.remark()));
    }
    rows.add(List.of("To raise the gain", advice()));
    lines.addAll(Columns.lines(rows, 2));
    return lines;
  }

  TransmitterTable transmitters() {
    return new TransmitterTable(plan, result.transmitters());
  }

  List<Page.Stat> stats() {
    Forecast forecast = checkup.forecast();
    Checkup.Receiver receiver = checkup.receiver();
    String frequency = Text.quantity(plan.experiment().frequencyHz(), 9, "Hz");
    return List.of(
        forecast.unknown() == null
            ? new Page.Stat(
                "Expected gain", Text.fixed(forecast.gain(), 3), "of the ideal, at " + frequency)
            : new Page.Stat("Expected gain", "unknown", "as " + forecast.unknown()),
        new Page.Stat(
            "Full beam",
            Text.fixed(receiver.levelDbfs(), 1, " dBFS"),
            switch (receiver.drive()) {
              case UNKNOWN -> "as no level was measured";
              case UNDERDRIVEN -> "spans too few of the converter's steps";
              case GOOD -> "at the receiver";
              case CLIPPING -> "clips at the receiver";
            }),
        new Page.Stat(
            "Background",
            Text.fixed(receiver.backgroundDbfs(), 1, " dBFS"),
            "with a receiver gain of " + Text.fixed(receiver.gainDb(), 0, " dB")),
        new Page.Stat("Measured for", Text.fixed(checkup.seconds(), 1, " s"), "once in step"));
  }

  /** Returns the best remedy, or says that there is none. */
  String advice() {
    List<Forecast.Remedy> remedies = checkup.forecast().remedies();
    if (remedies.isEmpty()) {
      return "nothing that was measured would raise it much";
    }
    Forecast.Remedy best = remedies.get(0);
    return best.action()
        + (Double.isNaN(best.gain()) ? "" : " (to about " + Text.fixed(best.gain(), 2) + ")");
  }

  /** Returns the headings, and a row for each transmitter and for the receiver. */
  List<List<String>> radios() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Radio", "Headroom", "Shortfalls", "Ripple", "Allan 20 ms", "Allan 200 ms"));
    for (int index = 0; index < result.transmitters().size(); index++) {
      Checkup.Transmitter each = checkup.transmitters().get(index);
      TransmitterStatus status = result.transmitters().get(index).status();
      double shortfalls = status == null ? Double.NaN : (double) status.shortfalls();
      rows.add(
          row(
              plan.nameOf(index),
              each.headroomDb(),
              shortfalls,
              rippleDb(each),
              each.oscillator()));
    }
    Checkup.Receiver receiver = checkup.receiver();
    RadioAddress address = plan.experiment().receiver().radio();
    String name = "rx" + (address.isReal() ? " (" + address + ")" : "");
    rows.add(
        row(
            name,
            receiver.headroomDb(),
            (double) receiver.shortfalls(),
            Double.NaN,
            receiver.oscillator()));
    return rows;
  }

  private static List<String> row(
      String name, double headroomDb, double shortfalls, double rippleDb, Oscillator oscillator) {
    return List.of(
        name,
        Text.fixed(headroomDb, 1, " dB"),
        Text.fixed(shortfalls, 0),
        Text.fixed(rippleDb, 1, " dB"),
        scientific(oscillator.at(SHORT_TAU_SECONDS)),
        scientific(oscillator.at(LONG_TAU_SECONDS)));
  }

  static String scientific(double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%.1e", value) : Text.UNKNOWN;
  }

  private static double rippleDb(Checkup.Transmitter transmitter) {
    DoubleSummaryStatistics levels =
        transmitter.channel().stream().mapToDouble(point -> point.levelDb()).summaryStatistics();
    return levels.getMax() - levels.getMin();
  }

  /** Returns each transmitter's oscillator, and then the receiver's. */
  List<Oscillator> oscillators() {
    return Stream.concat(
            checkup.transmitters().stream().map(Checkup.Transmitter::oscillator),
            Stream.of(checkup.receiver().oscillator()))
        .toList();
  }

  /** Returns the short name of one of those. */
  String label(int index) {
    return index < plan.transmitters() ? "tx" + index : "rx";
  }

  /** Returns everything but the phase of each pilot. */
  public Map<String, @Nullable Object> json() {
    Forecast forecast = checkup.forecast();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("version", VERSION);
    json.put("lockstep", program);
    json.put("complete", result.complete());
    json.put("error", failure);
    json.put("frequency_hz", plan.experiment().frequencyHz());
    json.put("expected_gain", forecast.gain());
    json.put("expected_gain_unknown", forecast.unknown());
    Map<String, Double> factors = new LinkedHashMap<>();
    forecast.factors().forEach(factor -> factors.put(factor.key(), factor.gain()));
    json.put("factors", factors);
    json.put(
        "remedies",
        forecast.remedies().stream()
            .map(each -> object("action", each.action(), "gain", each.gain()))
            .toList());
    json.put("receiver", receiverJson());
    List<Map<String, @Nullable Object>> transmitters = transmitters().json();
    for (int index = 0; index < transmitters.size(); index++) {
      addTransmitter(checkup.transmitters().get(index), transmitters.get(index));
    }
    json.put("transmitters", transmitters);
    json.put("seconds", result.slots() * plan.slotSeconds());
    json.put("measured_seconds", checkup.seconds());
    json.put("warnings", result.events().stream().filter(Event::warning).map(Event::text).toList());
    return json;
  }

  private Map<String, @Nullable Object> receiverJson() {
    Checkup.Receiver receiver = checkup.receiver();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("radio", plan.experiment().receiver().radio().toString());
    json.put("gain_db", receiver.gainDb());
    json.put("drive", Words.key(receiver.drive()));
    json.put("level_dbfs", receiver.levelDbfs());
    json.put("background_dbfs", receiver.backgroundDbfs());
    json.put("headroom_db", receiver.headroomDb());
    json.put("clipped_fraction", receiver.clippedShare());
    json.put("shortfalls", receiver.shortfalls());
    addOscillator(receiver.oscillator(), json);
    return json;
  }

  private static void addTransmitter(Checkup.Transmitter each, Map<String, @Nullable Object> json) {
    json.put("headroom_db", each.headroomDb());
    json.put("in_step_fraction", each.inStepShare());
    json.put("pilot_latency_s", each.pilotLatencySeconds());
    json.put("ripple_db", rippleDb(each));
    addOscillator(each.oscillator(), json);
  }

  private static void addOscillator(Oscillator oscillator, Map<String, @Nullable Object> json) {
    json.put("white_fm", oscillator.whiteFm());
    json.put("random_walk_fm", oscillator.randomWalkFm());
    json.put(
        "allan",
        oscillator.allan().stream()
            .map(point -> object("tau_s", point.tauSeconds(), "deviation", point.deviation()))
            .toList());
  }

  /** {@link Map#of} would order the keys differently from one start to the next. */
  private static Map<String, Object> object(String key, Object value, String next, Object more) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put(key, value);
    object.put(next, more);
    return object;
  }
}
