package dev.lockstep.dsp;

/**
 * The fused multiply-add, a·b + c with one rounding. On a processor that lacks it, {@link Math#fma}
 * takes microseconds, so there the same bits are computed in double precision.
 */
final class Fused {
  static final boolean IN_HARDWARE = Kernels.fusesQuickly();

  private Fused() {}

  static float fma(float a, float b, float c) {
    return IN_HARDWARE ? Math.fma(a, b, c) : emulated(a, b, c);
  }

  /**
   * The product is exact as a double. An inexact sum is moved to its odd neighbour, so that
   * rounding it again to a float gives what one rounding would (Boldo and Melquiond's rounding to
   * odd).
   */
  static float emulated(float a, float b, float c) {
    double product = (double) a * b;
    double sum = product + c;
    double share = sum - product;
    double error = (product - (sum - share)) + (c - share);
    long bits = Double.doubleToRawLongBits(sum);
    if (Math.abs(error) > 0) {
      bits = (bits + ((bits ^ Double.doubleToRawLongBits(error)) >> 63)) | 1;
    }
    return (float) Double.longBitsToDouble(bits);
  }
}
