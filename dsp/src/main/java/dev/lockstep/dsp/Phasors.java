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

  private Phasors() {}

  static float cos(int phase) {
    float x = (float) (QUARTER_TURN - Math.abs(phase)) * PER_QUARTER_TURN;
    float s = x * x;
    return ((((s * S9 + S7) * s + S5) * s + S3) * s + S1) * x;
  }

  static float sin(int phase) {
    return cos(phase - QUARTER_TURN);
  }

  /** Multiplies sample n by the phasor of {@code phase + n·step}. */
  static void rotate(
      int phase, int step, IqBuffer in, int inOffset, IqBuffer out, int outOffset, int count) {
    int n =
        Simd.ENABLED ? VectorPhasors.rotate(phase, step, in, inOffset, out, outOffset, count) : 0;
    for (; n < count; n++) {
      float cos = cos(phase + n * step);
      float sin = sin(phase + n * step);
      float i = in.i()[inOffset + n];
      float q = in.q()[inOffset + n];
      out.i()[outOffset + n] = i * cos - q * sin;
      out.q()[outOffset + n] = i * sin + q * cos;
    }
  }

  /** Adds the phasor of {@code phases[n]}, times {@code radii[n]}, to sample n. */
  static void addPolar(float[] radii, int[] phases, IqBuffer out, int offset, int count) {
    addCosines(radii, phases, 0, out.i(), offset, count);
    addCosines(radii, phases, QUARTER_TURN, out.q(), offset, count);
  }

  private static void addCosines(
      float[] radii, int[] phases, int lag, float[] y, int offset, int count) {
    int n = Simd.ENABLED ? VectorPhasors.addCosines(radii, phases, lag, y, offset, count) : 0;
    for (; n < count; n++) {
      y[offset + n] += cos(phases[n] - lag) * radii[n];
    }
  }
}
