package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;

/**
 * Sines and cosines of 32-bit phases, in which 2³² is one turn. The phase is folded to a quarter
 * turn either side of zero, where an odd polynomial is within 3e-7 of the sine.
 */
final class Phasors {
  static final int QUARTER_TURN = 1 << 30;
  static final float PER_QUARTER_TURN = 0x1p-30f;
  static final float S1 = 1.5707964f;
  static final float S3 = -0.64596343f;
  static final float S5 = 0.07968846f;
  static final float S7 = -0.0046722195f;
  static final float S9 = 0.00015081673f;

  private static final int ROW_BITS = Integer.numberOfTrailingZeros(Simd.PAD);

  private Phasors() {}

  static float cos(int phase) {
    float x = (float) (QUARTER_TURN - Math.abs(phase)) * PER_QUARTER_TURN;
    float s = x * x;
    return ((((s * S9 + S7) * s + S5) * s + S3) * s + S1) * x;
  }

  static float sin(int phase) {
    return cos(phase - QUARTER_TURN);
  }

  /** Fills a padded count of entries with the phasors of {@code phase + n·step}. */
  static void fill(int phase, int step, IqBuffer table, int count) {
    fillCosines(phase, step, table.i(), count);
    fillCosines(phase - QUARTER_TURN, step, table.q(), count);
  }

  private static void fillCosines(int phase, int step, float[] y, int count) {
    int n =
        Kernel.FILL_COSINES.takesVectors(count)
            ? VectorPhasors.fillCosines(phase, step, y, count)
            : 0;
    for (; n < count; n++) {
      y[n] = cos(phase + n * step);
    }
  }

  /**
   * Multiplies sample n by coarse[k / PAD]·fine[k mod PAD], where k = first + n. A product of two
   * phasors costs a third of a sine and a cosine.
   */
  static void rotate(
      IqBuffer coarse,
      IqBuffer fine,
      int first,
      IqBuffer in,
      int inOffset,
      IqBuffer out,
      int outOffset,
      int count) {
    int head =
        Kernel.ROTATE.takesVectors(count) ? Math.min(count, Simd.padded(first) - first) : count;
    int rest = head + ((count - head) & -Simd.PAD);
    if (head > 0) {
      rotatePlain(coarse, fine, first, in, inOffset, out, outOffset, head);
    }
    for (int lane = 0; rest > head && lane < Simd.PAD; lane += Species.LANES) {
      VectorPhasors.rotate(
          coarse,
          (first + head) / Simd.PAD,
          fine,
          lane,
          in,
          inOffset + head,
          out,
          outOffset + head,
          rest - head);
    }
    if (rest < count) {
      rotatePlain(
          coarse, fine, first + rest, in, inOffset + rest, out, outOffset + rest, count - rest);
    }
  }

  private static void rotatePlain(
      IqBuffer coarse,
      IqBuffer fine,
      int first,
      IqBuffer in,
      int inOffset,
      IqBuffer out,
      int outOffset,
      int count) {
    float[] rowI = coarse.i();
    float[] rowQ = coarse.q();
    float[] fineI = fine.i();
    float[] fineQ = fine.q();
    float[] inI = in.i();
    float[] inQ = in.q();
    float[] outI = out.i();
    float[] outQ = out.q();
    for (int n = 0; n < count; n++) {
      int row = (first + n) >>> ROW_BITS;
      int lane = (first + n) & (Simd.PAD - 1);
      float cos = Fused.fma(-fineQ[lane], rowQ[row], fineI[lane] * rowI[row]);
      float sin = Fused.fma(fineQ[lane], rowI[row], fineI[lane] * rowQ[row]);
      float i = inI[inOffset + n];
      float q = inQ[inOffset + n];
      outI[outOffset + n] = i * cos - q * sin;
      outQ[outOffset + n] = Fused.fma(q, cos, i * sin);
    }
  }

  /** Adds the phasor of {@code phases[n]}, times {@code radii[n]}, to sample n. */
  static void addPolar(float[] radii, int[] phases, IqBuffer out, int offset, int count) {
    addCosines(radii, phases, 0, out.i(), offset, count);
    addCosines(radii, phases, QUARTER_TURN, out.q(), offset, count);
  }

  private static void addCosines(
      float[] radii, int[] phases, int lag, float[] y, int offset, int count) {
    int n =
        Kernel.ADD_COSINES.takesVectors(count)
            ? VectorPhasors.addCosines(radii, phases, lag, y, offset, count)
            : 0;
    for (; n < count; n++) {
      y[offset + n] += cos(phases[n] - lag) * radii[n];
    }
  }
}
