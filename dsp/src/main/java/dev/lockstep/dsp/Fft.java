package dev.lockstep.dsp;

/** The discrete Fourier transform of any length, on the calling thread. Not thread-safe. */
public final class Fft {
  /** The longest transform. */
  public static final int MAX_LENGTH = 1 << 24;

  private final int length;
  private final Transform transform;

  /** Plans transforms of {@code length} samples. Powers of two are the fastest. */
  public Fft(int length) {
    this.length = Preconditions.within("FFT length", length, 1, MAX_LENGTH);
    transform = PlanarFft.suits(length) ? new PlanarFft(length) : new InterleavedFft(length);
  }

  /** Returns the number of samples in a transform. */
  public int length() {
    return length;
  }

  /** Computes X[k] = Σ x[n]·e^(−j·2π·k·n / length), as NumPy does. Works in place too. */
  public void forward(IqBuffer in, int inOffset, IqBuffer out, int outOffset) {
    transform.forward(in, inOffset, out, outOffset);
  }

  /** Undoes {@link #forward}, with the division by the length. Works in place too. */
  public void inverse(IqBuffer in, int inOffset, IqBuffer out, int outOffset) {
    transform.inverse(in, inOffset, out, outOffset);
  }
}
