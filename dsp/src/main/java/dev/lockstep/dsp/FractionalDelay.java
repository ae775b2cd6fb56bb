package dev.lockstep.dsp;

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

  private static final int STEPS = 256;
  private static final double KAISER_BETA = 7;
  private static final float[][] TABLE = table();

  private final float[] taps = new float[TAPS];

  /** Makes an interpolator with a delay of {@code fraction}, 0 to 1 sample. */
  public FractionalDelay(double fraction) {
    setFraction(fraction);
  }

  /** Sets the delay, 0 to 1 sample. It takes some nanoseconds and allocates nothing. */
  public void setFraction(double fraction) {
    double position = Preconditions.within("fraction", fraction, 0, 1) * STEPS;
    int row = Math.min((int) position, STEPS - 1);
    float weight = (float) (position - row);
    for (int k = 0; k < TAPS; k++) {
      taps[k] = TABLE[row][k] * (1 - weight) + TABLE[row + 1][k] * weight;
    }
  }

  /** Returns a copy of the impulse response, whose delay is {@link #AFTER} plus the fraction. */
  public float[] impulseResponse() {
    float[] response = new float[TAPS];
    for (int k = 0; k < TAPS; k++) {
      response[k] = taps[TAPS - 1 - k];
    }
    return response;
  }

  /** Computes out[outOffset + n] = in(inOffset + n − fraction). Does not work in place. */
  public void apply(IqBuffer in, int inOffset, IqBuffer out, int outOffset, int count) {
    Interpolation.apply(taps, in.i(), inOffset - BEFORE, out.i(), outOffset, count);
    Interpolation.apply(taps, in.q(), inOffset - BEFORE, out.q(), outOffset, count);
  }

  private static float[][] table() {
    float[][] rows = new float[STEPS + 1][];
    for (int row = 0; row <= STEPS; row++) {
      double[] taps = new double[TAPS];
      for (int k = 0; k < TAPS; k++) {
        double time = k - BEFORE + (double) row / STEPS;
        taps[k] = Pulses.sinc(time) * Pulses.kaiser(time / BEFORE, KAISER_BETA);
      }
      rows[row] = Taps.withUnitSum(taps);
    }
    return rows;
  }
}
