package dev.lockstep.dsp;

/**
 * A short FIR filter with complex taps: y[n] = Σ taps[k]·x[n − k]. It keeps no samples, so a stream
 * can change its filter at any sample; the caller supplies the context before the run. Immutable.
 */
public final class ComplexTaps {
  private final float[] real;
  private final float[] imaginary;
  private final float[] negatedImaginary;

  /** Copies the taps. */
  public ComplexTaps(IqBuffer taps) {
    int length = Taps.checked(taps.i()).length;
    Taps.checked(taps.q());
    real = new float[length];
    imaginary = new float[length];
    negatedImaginary = new float[length];
    for (int k = 0; k < length; k++) {
      real[k] = taps.i()[length - 1 - k];
      imaginary[k] = taps.q()[length - 1 - k];
      negatedImaginary[k] = -imaginary[k];
    }
  }

  /** Returns the number of taps. One sample fewer than that is read before the input offset. */
  public int length() {
    return real.length;
  }

  /** Filters {@code count} samples. Does not work in place. */
  public void apply(IqBuffer in, int inOffset, IqBuffer out, int outOffset, int count) {
    int first = inOffset - real.length + 1;
    Convolution.slide(real, in.i(), first, out.i(), outOffset, count);
    Convolution.accumulate(negatedImaginary, in.q(), first, out.i(), outOffset, count);
    Convolution.slide(real, in.q(), first, out.q(), outOffset, count);
    Convolution.accumulate(imaginary, in.i(), first, out.q(), outOffset, count);
  }
}
