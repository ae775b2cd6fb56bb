package dev.lockstep.dsp;

import java.util.function.DoubleUnaryOperator;

/**
 * A 16-tap interpolator that delays by a fraction of a sample. It keeps no samples: the caller
 * supplies {@link #BEFORE} samples of context before the run and {@link #AFTER} after it. The error
 * is below −60 dB for frequencies up to 0.35 of the sample rate. Not thread-safe.
 */
public final class FractionalDelay {
  /** The number of taps. */
  public static final int TAPS = 16;

  /** How many samples before the input offset are read. */
  public static final int BEFORE = 8;

  /** How many samples past the end of the input run are read. */
  public static final int AFTER = 7;

  /** Up to these frequencies, 4 and 8 taps keep the error below −60 dB too. */
  private static final double CUBIC_EDGE = 0.07;

  private static final double NARROW_EDGE = 0.2;
  private static final int CUBIC_TAPS = 4;

  private static final int STEPS = 256;
  private static final double KAISER_BETA = 7;
  private final float[][] table;
  private final float[] taps;

  /** Makes an interpolator with a delay of {@code fraction}, 0 to 1 sample. */
  public FractionalDelay(double fraction) {
    this(Wide.TABLE, fraction);
  }

  private FractionalDelay(float[][] table, double fraction) {
    this.table = table;
    taps = new float[table[0].length];
    setFraction(fraction);
  }

  /**
   * Makes one with no delay yet, for a signal with nothing above {@code cyclesPerSample}. It uses
   * only the middle 4 or 8 taps where those are as exact.
   */
  public static FractionalDelay upTo(double cyclesPerSample) {
    return new FractionalDelay(
        cyclesPerSample <= CUBIC_EDGE
            ? Cubic.TABLE
            : cyclesPerSample <= NARROW_EDGE ? Narrow.TABLE : Wide.TABLE,
        0);
  }

  /** Sets the delay, 0 to 1 sample. It takes some nanoseconds and allocates nothing. */
  public void setFraction(double fraction) {
    double position = Preconditions.within("fraction", fraction, 0, 1) * STEPS;
    int row = Math.min((int) position, STEPS - 1);
    float weight = (float) (position - row);
    float[] below = table[row];
    float[] above = table[row + 1];
    for (int k = 0; k < taps.length; k++) {
      taps[k] = below[k] * (1 - weight) + above[k] * weight;
    }
  }

  /** Returns a copy of the impulse response, whose delay is {@link #AFTER} plus the fraction. */
  public float[] impulseResponse() {
    float[] response = new float[TAPS];
    for (int k = 0; k < taps.length; k++) {
      response[AFTER + taps.length / 2 - k] = taps[k];
    }
    return response;
  }

  /** Computes out[outOffset + n] = in(inOffset + n − fraction). Does not work in place. */
  public void apply(IqBuffer in, int inOffset, IqBuffer out, int outOffset, int count) {
    int first = inOffset - taps.length / 2;
    if (taps.length == CUBIC_TAPS) {
      Interpolation.cubic(taps, in.i(), first, out.i(), outOffset, count);
      Interpolation.cubic(taps, in.q(), first, out.q(), outOffset, count);
    } else {
      Interpolation.apply(taps, in.i(), first, out.i(), outOffset, count);
      Interpolation.apply(taps, in.q(), first, out.q(), outOffset, count);
    }
  }

  /** Lagrange's cubic through four samples, as a pulse. */
  private static double cubic(double time) {
    double t = Math.abs(time);
    return t < 1 ? (t * t - 1) * (t - 2) / 2 : (1 - t) * (t - 2) * (t - 3) / 6;
  }

  private static float[][] windowedSinc(int reach) {
    return table(reach, time -> Pulses.sinc(time) * Pulses.kaiser(time / reach, KAISER_BETA));
  }

  private static float[][] table(int reach, DoubleUnaryOperator pulse) {
    float[][] rows = new float[STEPS + 1][];
    for (int row = 0; row <= STEPS; row++) {
      double[] taps = new double[2 * reach];
      for (int k = 0; k < taps.length; k++) {
        taps[k] = pulse.applyAsDouble(k - reach + (double) row / STEPS);
      }
      rows[row] = Taps.withUnitSum(taps);
    }
    return rows;
  }

  /** Each table is made when it is first needed. */
  private static final class Wide {
    static final float[][] TABLE = windowedSinc(BEFORE);
  }

  private static final class Narrow {
    static final float[][] TABLE = windowedSinc(BEFORE / 2);
  }

  private static final class Cubic {
    static final float[][] TABLE = table(CUBIC_TAPS / 2, FractionalDelay::cubic);
  }
}
