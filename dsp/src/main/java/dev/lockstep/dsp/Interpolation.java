package dev.lockstep.dsp;

import static dev.lockstep.dsp.Convolution.GROUP;
import static dev.lockstep.dsp.Fused.fma;

import dev.lockstep.dsp.internal.Simd;

/** The inner loops of {@link FractionalDelay}, on one plane of samples. */
final class Interpolation {
  /** Both passes over this many samples stay in the first-level cache. */
  private static final int BLOCK = 2048;

  private static final ThreadLocal<float[]> LATER =
      ThreadLocal.withInitial(() -> new float[Simd.ALIGNED + BLOCK]);

  private Interpolation() {}

  /** Computes y[n] = Σ taps[k]·x[n + k] over 4 taps. The output must not overlap the input. */
  static void cubic(float[] taps, float[] x, int xOffset, float[] y, int yOffset, int count) {
    if (count >= Simd.PAD && Kernel.INTERPOLATE_CUBIC.takesVectors(count)) {
      int last = count - Simd.PAD;
      VectorInterpolation.cubic(taps, x, xOffset, y, yOffset, count & -Simd.PAD);
      VectorInterpolation.cubic(
          taps, x, xOffset + last, y, yOffset + last, Simd.padded(count % Simd.PAD));
      return;
    }
    for (int n = 0; n < count; n++) {
      int at = xOffset + n;
      y[yOffset + n] =
          fma(
              taps[3],
              x[at + 3],
              fma(taps[2], x[at + 2], fma(taps[1], x[at + 1], taps[0] * x[at])));
    }
  }

  /**
   * Computes y[n] = Σ taps[k]·x[n + k] over 8 or 16 taps. The output must not overlap the input.
   */
  static void apply(float[] taps, float[] x, int xOffset, float[] y, int yOffset, int count) {
    int done =
        taps.length > GROUP && Kernel.INTERPOLATE.takesVectors(count) && Species.LANES == Simd.PAD
            ? onePass(taps, x, xOffset, y, yOffset, count)
            : 0;
    while (done < count) {
      // The last vector goes over some outputs again, which is quicker than a plain tail.
      done = Math.max(0, Math.min(done, count - Simd.PAD));
      int run = count < Simd.PAD ? count : Math.min(BLOCK, (count - done) & -Simd.PAD);
      Convolution.slide(taps, x, xOffset + done, y, yOffset + done, run);
      done += run;
    }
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
}
