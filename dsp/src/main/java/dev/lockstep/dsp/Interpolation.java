package dev.lockstep.dsp;

import static dev.lockstep.dsp.Convolution.GROUP;
import static dev.lockstep.dsp.Fused.fma;

import dev.lockstep.dsp.internal.Simd;

/**
 * The inner loop of {@link FractionalDelay}, on one plane of samples. Each group of eight taps is
 * one chain of fused multiply-adds, and the two sums are then added.
 */
final class Interpolation {
  /** Both passes over this many samples stay in the first-level cache. */
  private static final int BLOCK = 2048;

  private static final ThreadLocal<float[]> LATER =
      ThreadLocal.withInitial(() -> new float[Simd.ALIGNED + BLOCK]);

  private Interpolation() {}

  /** Computes y[n] = Σ taps[k]·x[n + k] over 16 taps. The output must not overlap the input. */
  static void apply(float[] taps, float[] x, int xOffset, float[] y, int yOffset, int count) {
    int done =
        Kernel.INTERPOLATE.takesVectors(count) ? vectors(taps, x, xOffset, y, yOffset, count) : 0;
    if (done < count) {
      group(taps, 0, x, xOffset + done, y, yOffset + done, count - done);
      group(taps, GROUP, x, xOffset + done + GROUP, y, yOffset + done, count - done);
    }
  }

  /** Returns how many outputs it completed. */
  private static int vectors(
      float[] taps, float[] x, int xOffset, float[] y, int yOffset, int count) {
    return Species.LANES == Simd.PAD
        ? onePass(taps, x, xOffset, y, yOffset, count)
        : twoPasses(taps, x, xOffset, y, yOffset, count);
  }

  /**
   * Every unaligned load of 512 bits spans two cache lines, and there are registers for all the
   * taps. So both groups meet the same loads, and the second's sums are added in a group later.
   */
  private static int onePass(
      float[] taps, float[] x, int xOffset, float[] y, int yOffset, int count) {
    float[] later = LATER.get();
    int done = 0;
    while (count - done >= 2 * Simd.PAD) {
      int run = Math.min(BLOCK, (count - done) & -Simd.PAD);
      int complete = run - Simd.PAD;
      VectorInterpolation.twoGroups(taps, x, xOffset + done, y, yOffset + done, later, run);
      Samples.add(y, yOffset + done, later, Simd.ALIGNED + GROUP, y, yOffset + done, complete);
      done += complete;
    }
    return done;
  }

  private static int twoPasses(
      float[] taps, float[] x, int xOffset, float[] y, int yOffset, int count) {
    int whole = count & -Species.LANES;
    for (int done = 0; done < whole; done += BLOCK) {
      int run = Math.min(BLOCK, whole - done);
      int from = xOffset + done;
      VectorInterpolation.group(taps, 0, false, x, from, y, yOffset + done, run);
      VectorInterpolation.group(taps, GROUP, true, x, from + GROUP, y, yOffset + done, run);
    }
    return whole;
  }

  private static void group(
      float[] taps, int k, float[] x, int xOffset, float[] y, int yOffset, int count) {
    float t0 = taps[k];
    float t1 = taps[k + 1];
    float t2 = taps[k + 2];
    float t3 = taps[k + 3];
    float t4 = taps[k + 4];
    float t5 = taps[k + 5];
    float t6 = taps[k + 6];
    float t7 = taps[k + 7];
    for (int n = 0; n < count; n++) {
      int at = xOffset + n;
      float sum = fma(t3, x[at + 3], fma(t2, x[at + 2], fma(t1, x[at + 1], t0 * x[at])));
      sum = fma(t7, x[at + 7], fma(t6, x[at + 6], fma(t5, x[at + 5], fma(t4, x[at + 4], sum))));
      y[yOffset + n] = k == 0 ? sum : y[yOffset + n] + sum;
    }
  }
}
