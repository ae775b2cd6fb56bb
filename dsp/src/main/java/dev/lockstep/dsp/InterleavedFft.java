package dev.lockstep.dsp;

import org.jtransforms.fft.FloatFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** A transform of any length, by JTransforms. */
final class InterleavedFft implements Transform {
  static {
    // JTransforms hands long transforms to a pool of its own, which also keeps the JVM alive.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  private final int length;
  private final FloatFFT_1D transform;
  private final float[] interleaved;

  InterleavedFft(int length) {
    this.length = length;
    transform = new FloatFFT_1D(length);
    interleaved = new float[2 * length];
  }

  @Override
  public void forward(IqBuffer in, int inOffset, IqBuffer out, int outOffset) {
    load(in, inOffset);
    transform.complexForward(interleaved);
    store(out, outOffset);
  }

  @Override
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
