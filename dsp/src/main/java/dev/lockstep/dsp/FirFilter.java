package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;

/**
 * A causal FIR filter with real taps that keeps outputs 0, D, 2D, …: y[m] = Σ taps[k]·x[m·D − k].
 * The stream is zero before its start. One filter serves one stream, complex or real. Not
 * thread-safe.
 */
public final class FirFilter {
  /** The largest decimation. */
  public static final int MAX_DECIMATION = 1 << 16;

  private static final int CHUNK = 2048;
  private static final int MIN_OUTPUTS = 128;

  private final int decimation;
  private final int history;
  private final int chunk;
  private final Decimator filter;
  private final IqBuffer line;

  /** How many inputs come before the next one that gives an output. */
  private int wait;

  /** Makes a filter that keeps one output in {@code decimation}. */
  public FirFilter(float[] taps, int decimation) {
    this.decimation = Preconditions.within("decimation", decimation, 1, MAX_DECIMATION);
    int last = Taps.checked(taps).length - 1;
    float[] reversed = new float[taps.length];
    for (int k = 0; k <= last; k++) {
      reversed[k] = taps[last - k];
    }
    int outputs = Simd.padded(Math.max(CHUNK / decimation, decimation > CHUNK ? 1 : MIN_OUTPUTS));
    chunk = outputs * decimation;
    filter = Decimator.of(reversed, decimation, outputs);
    history = last + filter.lead();
    line = new IqBuffer(Simd.ALIGNED + decimation + filter.capacity());
  }

  /** Returns how many outputs the next {@code inputCount} samples give. */
  public int outputCount(int inputCount) {
    return (int) (((long) inputCount - wait + decimation - 1) / decimation);
  }

  /** Returns the most input samples that give no more than {@code outputCount} outputs. */
  public int inputCount(int outputCount) {
    return (int) Math.min(Integer.MAX_VALUE, wait + (long) outputCount * decimation);
  }

  /** Takes {@code count} samples and returns how many it wrote. Works in place too. */
  public int process(IqBuffer in, int inOffset, IqBuffer out, int outOffset, int count) {
    filter(line.q(), in.q(), inOffset, out.q(), outOffset, count);
    return process(in.i(), inOffset, out.i(), outOffset, count);
  }

  /** Takes {@code count} real samples and returns how many it wrote. Works in place too. */
  public int process(float[] in, int inOffset, float[] out, int outOffset, int count) {
    int written = filter(line.i(), in, inOffset, out, outOffset, count);
    wait = Math.floorMod(wait - count, decimation);
    return written;
  }

  private int filter(
      float[] plane, float[] in, int inOffset, float[] out, int outOffset, int count) {
    int written = 0;
    for (int done = 0; done < count; done += chunk) {
      int run = Math.min(count - done, chunk);
      int outputs = outputCount(run);
      System.arraycopy(in, inOffset + done, plane, Simd.ALIGNED + history, run);
      if (outputs > 0) {
        filter.apply(plane, Simd.ALIGNED + wait, out, outOffset + written, outputs);
      }
      System.arraycopy(plane, Simd.ALIGNED + run, plane, Simd.ALIGNED, history);
      written += outputs;
    }
    return written;
  }
}
