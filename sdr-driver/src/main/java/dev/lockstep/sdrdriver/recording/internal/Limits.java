package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The ranges of a recording's values, and the sizes past which a file is refused. */
public final class Limits {
  /** SigMF's own bound on rates and frequencies. */
  static final double MAX_HZ = 1e12;

  static final int MAX_CHANNELS = 4096;
  static final int MAX_METADATA_BYTES = 32 << 20;
  static final int MAX_METADATA_TOKENS = 2_000_000;
  static final int MAX_METADATA_DEPTH = 64;
  static final int MAX_ARCHIVE_ENTRIES = 10_000;
  static final int MAX_EXTENT_RUNS = 500_000;

  private Limits() {}

  /** Refuses a sample rate that is not above 0 and at most 1e12. */
  public static void checkRate(@Nullable Double hz) {
    if (hz != null && !isRate(hz)) {
      throw new BadInputException(
          "A sample rate of " + plain(hz) + " is out of range. Give one above 0 and up to 1e12.");
    }
  }

  /** Refuses a frequency beyond ±1e12 Hz. */
  public static void checkFrequency(@Nullable Double hz) {
    if (hz != null && !isFrequency(hz)) {
      throw new BadInputException(
          "A frequency of " + plain(hz) + " Hz is out of range. Give one within ±1e12 Hz.");
    }
  }

  /** Refuses a negative sample index or count. */
  public static void checkIndex(long samples) {
    if (samples < 0) {
      throw new BadInputException("A sample index or count cannot be " + samples + ".");
    }
  }

  static boolean isRate(double hz) {
    return hz > 0 && hz <= MAX_HZ;
  }

  static boolean isFrequency(double hz) {
    return Math.abs(hz) <= MAX_HZ;
  }

  /** Writes a number as a user would, with no exponent or trailing zero where that is short. */
  static String plain(double value) {
    return Math.abs(value) < 1e15 && (value == 0 || Math.abs(value) > 1e-6)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
