package dev.lockstep.dsp.internal.phasor;

/** The kernels in plain Java. They also finish the elements that do not fill a vector. */
final class PlainPhaseKernels implements PhaseKernels {
  static final float TURNS_PER_RADIAN = (float) (0.5 / Math.PI);

  /** Adding and taking away 1.5·2²³ rounds a float to a whole number. */
  static final float ROUNDER = 0x1.8p23f;

  /**
   * The low bits of 12 + x hold x in steps of 2⁻²⁰. Such integers give the same sum in any order,
   * and so for any vector width.
   */
  static final float FIXER = 12f;

  static final int FIXER_BITS = 0x41400000;
  static final double FIXED_STEP = 0x1p-20;

  // Least-squares polynomials for cos 2πt and sin 2πt, within 1e-7 on |t| ≤ 1/2.
  static final float C2 = -19.739204f;
  static final float C4 = 64.93912f;
  static final float C6 = -85.45014f;
  static final float C8 = 60.16762f;
  static final float C10 = -25.967567f;
  static final float C12 = 6.5286136f;
  static final float S1 = 6.2831826f;
  static final float S3 = -41.34142f;
  static final float S5 = 81.59614f;
  static final float S7 = -76.57967f;
  static final float S9 = 41.203682f;
  static final float S11 = -12.268762f;

  @Override
  public void addUniform(long key, int first, float scale, float[] in, float[] out) {
    addUniformFrom(0, key, first, scale, in, out);
  }

  @Override
  public void addSigns(long key, int first, float step, float share, float[] in, float[] out) {
    addSignsFrom(0, key, first, step, share, in, out);
  }

  @Override
  public void sumPhasors(float[] amplitudes, float[] channels, float[] phases, double[] sum) {
    sum[0] = 0;
    sum[1] = 0;
    addPhasorsFrom(0, amplitudes, channels, phases, sum);
  }

  static void addUniformFrom(int from, long key, int first, float scale, float[] in, float[] out) {
    for (int i = from; i < in.length; i++) {
      out[i] = in[i] + scale * Draws.uniform(key, first + i);
    }
  }

  static void addSignsFrom(
      int from, long key, int first, float step, float share, float[] in, float[] out) {
    for (int i = from; i < in.length; i++) {
      float u = Draws.uniform(key, first + i);
      out[i] = in[i] + (Math.abs(u) > share ? 0 : Math.copySign(step, u));
    }
  }

  static void addPhasorsFrom(
      int from, float[] amplitudes, float[] channels, float[] phases, double[] sum) {
    long real = 0;
    long imaginary = 0;
    for (int i = from; i < amplitudes.length; i++) {
      float turns = (channels[i] + phases[i]) * TURNS_PER_RADIAN;
      float t = turns - ((turns + ROUNDER) - ROUNDER);
      float s = t * t;
      // Estrin's order has shorter chains of dependent operations than Horner's.
      float q = s * s;
      float cos = (((s * C12 + C10) * s + C8) * q + (s * C6 + C4)) * q + (s * C2 + 1);
      float sin = ((s * S11 + S9) * q + (s * S7 + S5)) * q + (s * S3 + S1);
      real += Float.floatToRawIntBits(cos * amplitudes[i] + FIXER) - FIXER_BITS;
      imaginary += Float.floatToRawIntBits(sin * (t * amplitudes[i]) + FIXER) - FIXER_BITS;
    }
    sum[0] += real * FIXED_STEP;
    sum[1] += imaginary * FIXED_STEP;
  }
}
