package dev.lockstep.calibration.internal;

import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.SlotReading;
import java.math.BigDecimal;
import java.util.Locale;

/** Writes the rows of {@code slots.csv}. An unknown value is an empty cell. */
public final class SlotCsv {
  /** The first line. */
  public static final String HEADER =
      "slot,time_s,stage,step,feedback_bits,amplitude,estimated_gain,gain\n";

  private SlotCsv() {}

  /** Appends one line. */
  public static void append(StringBuilder csv, SlotReading reading, double trueGain) {
    csv.append(reading.slot()).append(',').append(decimal(reading.seconds(), 9));
    csv.append(',').append(reading.stage().name().toLowerCase(Locale.ROOT)).append(',');
    Feedback.Answer answer = reading.answer();
    csv.append(answer == null ? "," : answer.step() + "," + answer.payload());
    csv.append(',').append(decimal(reading.amplitude(), 9));
    csv.append(',').append(decimal(reading.estimatedGain(), 6));
    csv.append(',').append(decimal(trueGain, 6)).append('\n');
  }

  /** Double.toString would give other digits on other JDKs. */
  private static String decimal(double value, int places) {
    if (!Double.isFinite(value)) {
      return "";
    }
    long scaled = Math.round(value * Math.pow(10, places));
    return BigDecimal.valueOf(scaled, places).stripTrailingZeros().toPlainString();
  }
}
