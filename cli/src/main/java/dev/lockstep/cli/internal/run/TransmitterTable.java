package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.node.TransmitterHealth.Lock;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.cli.internal.page.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each transmitter as the receiver hears it, for a page, the terminal or JSON. */
public record TransmitterTable(Plan plan, List<TransmitterHealth> transmitters) {
  private static final List<String> HEADINGS =
      List.of(
          "Transmitter",
          "Health",
          "Phase",
          "Level",
          "SNR",
          "Offset",
          "Clock",
          "Delay",
          "Residual",
          "Latency");

  /** Columns that are left out while nothing is known of them. */
  private static final List<String> OPTIONAL = List.of("Clock", "Residual", "Latency");

  /** Returns the headings, and then a row for each transmitter. */
  public List<List<String>> text() {
    double beam = beamPhaseRad();
    List<List<String>> rows = transmitters.stream().map(each -> row(each, beam)).toList();
    int[] shown =
        IntStream.range(0, HEADINGS.size())
            .filter(
                i ->
                    !OPTIONAL.contains(HEADINGS.get(i))
                        || rows.stream().anyMatch(row -> !row.get(i).equals(Text.UNKNOWN)))
            .toArray();
    return Stream.concat(Stream.of(HEADINGS), rows.stream())
        .map(row -> IntStream.of(shown).mapToObj(row::get).toList())
        .toList();
  }

  /** Returns an object for each transmitter. */
  public List<Map<String, @Nullable Object>> json() {
    double beam = beamPhaseRad();
    return transmitters.stream().map(each -> object(each, beam)).toList();
  }

  /** Returns whether a transmitter's level and phase are current. */
  static boolean isHeard(TransmitterHealth each) {
    return each.lock() == Lock.LOCKED && Double.isFinite(each.level() + each.phaseRad());
  }

  /** Returns the phase of the sum of all that are heard. */
  double beamPhaseRad() {
    double i = 0;
    double q = 0;
    for (TransmitterHealth each : transmitters) {
      i += isHeard(each) ? each.level() * Math.cos(each.phaseRad()) : 0;
      q += isHeard(each) ? each.level() * Math.sin(each.phaseRad()) : 0;
    }
    return Math.atan2(q, i);
  }

  private List<String> row(TransmitterHealth each, double beam) {
    return List.of(
        plan.nameOf(each.index()),
        health(each),
        Text.fixed(degrees(each, beam), 0, "°"),
        Text.fixed(levelDb(each), 1, " dB"),
        Text.fixed(each.snrDb(), 1, " dB"),
        Text.fixed(own(each, TransmitterStatus::offsetHz), 1, " Hz"),
        Text.fixed(ppm(each), 3, " ppm"),
        Text.fixed(1e6 * delaySeconds(each), 3, " µs"),
        Text.fixed(each.timingErrorSamples(), 2, " samples"),
        Text.fixed(1e3 * own(each, TransmitterStatus::latencySeconds), 1, " ms"));
  }

  private Map<String, @Nullable Object> object(TransmitterHealth each, double beam) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("index", each.index());
    json.put("radio", plan.experiment().transmitters().get(each.index()).radio().toString());
    json.put("lock", Words.key(each.lock()));
    json.put("phase_deg", degrees(each, beam));
    json.put("level_db", levelDb(each));
    json.put("snr_db", each.snrDb());
    json.put("offset_hz", own(each, TransmitterStatus::offsetHz));
    json.put("offset_ppm", ppm(each));
    json.put("delay_s", delaySeconds(each));
    json.put("delay_samples", own(each, TransmitterStatus::delaySamples));
    json.put("timing_error_samples", each.timingErrorSamples());
    json.put("latency_s", own(each, TransmitterStatus::latencySeconds));
    TransmitterStatus status = each.status();
    json.put("shortfalls", status == null ? null : status.shortfalls());
    return json;
  }

  private static String health(TransmitterHealth each) {
    String lock =
        switch (each.lock()) {
          case SEARCHING -> "not heard";
          case FOUND -> "aligning";
          case LOCKED -> "in step";
          case LOST -> "lost";
        };
    TransmitterStatus status = each.status();
    return status == null || status.shortfalls() == 0
        ? lock
        : lock + ", " + Words.count(status.shortfalls(), "shortfall");
  }

  private static double degrees(TransmitterHealth each, double beam) {
    double radians = Math.IEEEremainder(each.phaseRad() - beam, 2 * Math.PI);
    return isHeard(each) ? Math.toDegrees(radians) : Double.NaN;
  }

  private static double levelDb(TransmitterHealth each) {
    return 20 * Math.log10(each.level());
  }

  private double ppm(TransmitterHealth each) {
    return 1e6 * own(each, TransmitterStatus::offsetHz) / plan.tuningHz();
  }

  private double delaySeconds(TransmitterHealth each) {
    return own(each, TransmitterStatus::delaySamples) / plan.experiment().sampleRateHz();
  }

  private static double own(TransmitterHealth each, ToDoubleFunction<TransmitterStatus> value) {
    TransmitterStatus status = each.status();
    return status == null ? Double.NaN : value.applyAsDouble(status);
  }
}
