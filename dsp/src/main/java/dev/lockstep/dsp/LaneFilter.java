package dev.lockstep.dsp;

import static dev.lockstep.dsp.Fused.fma;
import static dev.lockstep.dsp.internal.Simd.ALIGNED;

import dev.lockstep.dsp.internal.Simd;

/**
 * A long filter that decimates by a power of two, at half the cost of {@link Polyphase}, which is
 * bound by its one load for each tap.
 *
 * <p>It computes z[n] = Σ taps[j·D + n mod D]·x[n + j·D] over j, at the input's rate, and then adds
 * up each D neighbours. The taps in a vector then differ by lane but stay fixed, and terms that lie
 * a whole stride apart use the vector that was loaded for the next output.
 */
final class LaneFilter implements Decimator {
  private final int decimation;
  private final int stride;
  private final int lead;
  private final float[] sums;

  /** For each j modulo stride / D, its terms in order, each tiled to one stride. */
  private final float[][] terms;

  LaneFilter(float[] taps, int decimation, int maxOutputs) {
    this.decimation = decimation;
    stride = Math.max(Simd.PAD, decimation);
    int strides = (taps.length + stride - 1) / stride;
    // A last group that is nearly full is cheaper filled with zeros than done term by term.
    int unit = strides % Convolution.GROUP > 2 ? Convolution.GROUP * stride : decimation;
    lead = Math.floorMod(-taps.length, unit);
    terms = new float[stride / decimation][];
    for (int r = 0; r < terms.length; r++) {
      int first = r * decimation;
      terms[r] = new float[(lead + taps.length - first + stride - 1) / stride * stride];
      for (int n = 0; n < terms[r].length; n++) {
        int k = first + n / stride * stride + n % decimation - lead;
        terms[r][n] = k < 0 ? 0 : taps[k];
      }
    }
    sums = new float[ALIGNED + Simd.padded(maxOutputs) * decimation + 2 * Simd.PAD];
  }

  static boolean suits(int tapCount, int decimation) {
    return Integer.bitCount(decimation) == 1
        && tapCount > (Convolution.GROUP - 2) * Math.max(Simd.PAD, decimation);
  }

  @Override
  public int lead() {
    return lead;
  }

  @Override
  public int capacity() {
    return sums.length + terms[0].length + stride;
  }

  @Override
  public void apply(float[] x, int xOffset, float[] y, int yOffset, int count) {
    int length = (count * decimation + 2 * Simd.PAD - 1) & -(2 * Simd.PAD);
    int group = Convolution.GROUP * stride;
    boolean adding = false;
    for (int r = 0; r < terms.length; r++) {
      for (int k = terms[r].length / group * group; k < terms[r].length; k += stride) {
        oneTerm(terms[r], k, adding, x, xOffset + r * decimation + k, length);
        adding = true;
      }
    }
    if (!adding) {
      Zeros.fill(sums, ALIGNED, length);
    }
    for (int r = 0; r < terms.length; r++) {
      for (int k = 0; k + group <= terms[r].length; k += group) {
        addGroup(terms[r], k, stride, x, xOffset + r * decimation + k, sums, length);
      }
    }
    for (int left = decimation / 2; left >= 1; left /= 2) {
      addPairs(sums, Simd.padded(count * left));
    }
    System.arraycopy(sums, ALIGNED, y, yOffset, count);
  }

  private static void addGroup(
      float[] taps, int k, int stride, float[] x, int from, float[] z, int length) {
    if (stride == Simd.PAD && Kernel.LANE_GROUP.takesVectors(length)) {
      for (int lane = 0; lane < stride; lane += Species.LANES) {
        VectorLaneFilter.addGroup(taps, k + lane, x, from, z, lane, length);
      }
    } else if (stride > Simd.PAD && Kernel.LANE_WIDE_GROUP.takesVectors(length)) {
      for (int lane = 0; lane < stride; lane += Species.LANES) {
        VectorLaneFilter.addWideGroup(taps, k + lane, stride, x, from, z, lane, length);
      }
    } else {
      addGroupPlain(taps, k, stride, x, from, z, length);
    }
  }

  static void addGroupPlain(
      float[] taps, int k, int stride, float[] x, int from, float[] z, int length) {
    for (int lane = 0; lane < stride; lane++) {
      float t0 = taps[k + lane];
      float t1 = taps[k + lane + stride];
      float t2 = taps[k + lane + 2 * stride];
      float t3 = taps[k + lane + 3 * stride];
      float t4 = taps[k + lane + 4 * stride];
      float t5 = taps[k + lane + 5 * stride];
      float t6 = taps[k + lane + 6 * stride];
      float t7 = taps[k + lane + 7 * stride];
      float x0 = x[from + lane];
      float x1 = x[from + lane + stride];
      float x2 = x[from + lane + 2 * stride];
      float x3 = x[from + lane + 3 * stride];
      float x4 = x[from + lane + 4 * stride];
      float x5 = x[from + lane + 5 * stride];
      float x6 = x[from + lane + 6 * stride];
      for (int n = lane; n < length; n += stride) {
        float x7 = x[from + n + 7 * stride];
        float sum = z[ALIGNED + n];
        sum = fma(x3, t3, fma(x2, t2, fma(x1, t1, fma(x0, t0, sum))));
        z[ALIGNED + n] = fma(x7, t7, fma(x6, t6, fma(x5, t5, fma(x4, t4, sum))));
        x0 = x1;
        x1 = x2;
        x2 = x3;
        x3 = x4;
        x4 = x5;
        x5 = x6;
        x6 = x7;
      }
    }
  }

  private void oneTerm(float[] taps, int k, boolean adding, float[] x, int from, int length) {
    int n =
        Kernel.LANE_TERM.takesVectors(length)
            ? VectorLaneFilter.oneTerm(taps, k, stride, adding, x, from, sums, length)
            : 0;
    for (; n < length; n++) {
      float term = x[from + n] * taps[k + (n & (stride - 1))];
      sums[ALIGNED + n] = adding ? sums[ALIGNED + n] + term : term;
    }
  }

  private static void addPairs(float[] z, int count) {
    int n = Kernel.LANE_PAIRS.takesVectors(count) ? VectorLaneFilter.addPairs(z, count) : 0;
    for (; n < count; n++) {
      z[ALIGNED + n] = z[ALIGNED + 2 * n] + z[ALIGNED + 2 * n + 1];
    }
  }
}
