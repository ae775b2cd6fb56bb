package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;

/**
 * The scale of an integer format: the stored level is x·scale + zero, from low to high.
 *
 * @param silence the level written for NaN
 */
record Quantizer(float scale, float zero, int low, int high, int silence) {
  static final Quantizer SIGNED_8 = new Quantizer(128, 0, -128, 127, 0);
  static final Quantizer UNSIGNED_8 = new Quantizer(127.5f, 127.5f, 0, 255, 128);
  static final Quantizer SIGNED_16 = new Quantizer(32768, 0, -32768, 32767, 0);

  /**
   * Adding 1.5·2²³ rounds a float and leaves the integer in its low bits. JDK 17 has no vector
   * instruction for the cast. The bits stay on the right side of the range however large the value.
   */
  static final float ROUNDER = 0x1.8p23f;

  static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

  /** Writes the levels, in the low 16 bits of each int, and returns how many were out of range. */
  int quantize(float[] x, int offset, int[] levels, int count) {
    int n = Kernel.QUANTIZE.takesVectors(count) ? count & -Simd.PAD : 0;
    int clipped = n > 0 ? VectorPacking.quantize(this, x, offset, levels, n) : 0;
    for (; n < count; n++) {
      float value = x[offset + n];
      int bits = Float.floatToRawIntBits(value * scale + zero + ROUNDER);
      int limited = Math.min(Math.max(bits, ROUNDER_BITS + low), ROUNDER_BITS + high);
      clipped += bits == limited ? 0 : 1;
      levels[n] = Float.isNaN(value) ? silence : limited;
    }
    return clipped;
  }
}
