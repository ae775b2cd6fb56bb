package dev.lockstep.dsp;

import org.jtransforms.fft.FloatFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** The discrete Fourier transform of any length, on the calling thread. Not thread-safe. */
public final class Fft {
  /** The longest transform. */
  public static final int MAX_LENGTH = 1 << 24;

  static {
    // JTransforms hands long transforms to a pool of its own, which also keeps the JVM alive.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  private final int length;
  private final FloatFFT_1D transform;
  private final float[] interleaved;

  /** Plans transforms of {@code length} samples. Powers of two are the fastest. */
  public Fft(int length) {
    this.length = Preconditions.within("FFT length", length, 1, MAX_LENGTH);
    transform = new FloatFFT_1D(length);
    interleaved = new float[2 * length];
  }

  /** Returns the number of samples in a transform. */
  public int length() {
    return length;
  }

  /** Computes X[k] = Σ x[n]·e^(−j·2π·k·n / length), as NumPy does. Works in place too. */
  public void forward(IqBuffer in, int inOffset, IqBuffer out, int outOffset) {
    load(in, inOffset);
    transform.complexForward(interleaved);
    store(out, outOffset);
  }

  /** Undoes {@link #forward}, with the division by the length. Works in place too. */
  public void inverse(IqBuffer in, int inOffset, IqBuffer out, int outOffset) {
    load(in, inOffset);
    transform.complexInverse(interleaved, true);
    store(out, outOffset);
  }

  private void load(IqBuffer in, int offset) {
    for (int n = 0; n < length; n++) {
      interleaved[2 * n] = in.i()[offset + n];
      interleaved[2 * n + 1] = in.q()[offset + n];
    }
  }

  private void store(IqBuffer out, int offset) {
    for (int n = 0; n < length; n++) {
      out.i()[offset + n] = interleaved[2 * n];
      out.q()[offset + n] = interleaved[2 * n + 1];
    }
  }
}
