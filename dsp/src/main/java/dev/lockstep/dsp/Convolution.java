package dev.lockstep.dsp;

import static dev.lockstep.dsp.Fused.fma;

/**
 * The inner loops of every filter, on one plane of samples. Each group of taps is one chain of
 * fused multiply-adds, and the groups' sums are then added.
 */
final class Convolution {
  /** Taps are applied in groups of this many, which stay in registers for a pass over the data. */
  static final int GROUP = 8;

  private Convolution() {}

  /** Computes y[n] = Σ taps[k]·x[n + k]. The output must not overlap the input. */
  static void slide(float[] taps, float[] x, int xOffset, float[] y, int yOffset, int count) {
    if (taps.length < GROUP) {
      Zeros.fill(y, yOffset, count);
    }
    apply(taps, false, x, xOffset, y, yOffset, count);
  }

  /** Computes y[n] += Σ taps[k]·x[n + k]. */
  static void accumulate(float[] taps, float[] x, int xOffset, float[] y, int yOffset, int count) {
    apply(taps, true, x, xOffset, y, yOffset, count);
  }

  private static void apply(
      float[] taps, boolean adding, float[] x, int xOffset, float[] y, int yOffset, int count) {
    int k = 0;
    for (; k + GROUP <= taps.length; k += GROUP) {
      group(taps, k, adding || k > 0, x, xOffset + k, y, yOffset, count);
    }
    for (; k < taps.length; k++) {
      addOne(taps[k], x, xOffset + k, y, yOffset, count);
    }
  }

  /** Deals {@code 2·count} samples into the even ones and the odd ones. */
  static void split(float[] x, int offset, float[] even, float[] odd, int count) {
    int n =
        Kernel.SPLIT.takesVectors(count) ? VectorConvolution.split(x, offset, even, odd, count) : 0;
    for (; n < count; n++) {
      even[n] = x[offset + 2 * n];
      odd[n] = x[offset + 2 * n + 1];
    }
  }

  private static void group(
      float[] taps,
      int k,
      boolean adding,
      float[] x,
      int xOffset,
      float[] y,
      int yOffset,
      int count) {
    int n =
        Kernel.GROUP.takesVectors(count)
            ? VectorConvolution.group(taps, k, adding, x, xOffset, y, yOffset, count)
            : 0;
    float t0 = taps[k];
    float t1 = taps[k + 1];
    float t2 = taps[k + 2];
    float t3 = taps[k + 3];
    float t4 = taps[k + 4];
    float t5 = taps[k + 5];
    float t6 = taps[k + 6];
    float t7 = taps[k + 7];
    for (; n < count; n++) {
      int at = xOffset + n;
      float sum = fma(t3, x[at + 3], fma(t2, x[at + 2], fma(t1, x[at + 1], t0 * x[at])));
      sum = fma(t7, x[at + 7], fma(t6, x[at + 6], fma(t5, x[at + 5], fma(t4, x[at + 4], sum))));
      y[yOffset + n] = adding ? y[yOffset + n] + sum : sum;
    }
  }

  /** Computes y[n] += tap·x[n]. */
  static void addOne(float tap, float[] x, int xOffset, float[] y, int yOffset, int count) {
    int n =
        Kernel.ADD_ONE.takesVectors(count)
            ? VectorConvolution.addOne(tap, x, xOffset, y, yOffset, count)
            : 0;
    for (; n < count; n++) {
      y[yOffset + n] += x[xOffset + n] * tap;
    }
  }
}
