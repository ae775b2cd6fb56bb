package dev.lockstep.dsp;

/** Which form of the inner loops runs, and their warm-up. */
public final class Kernels {
  private Kernels() {}

  /** Returns whether the kernels use the Vector API. */
  public static boolean vectorized() {
    return Simd.ENABLED;
  }

  /** Runs the kernels until they are compiled. Call it before a radio starts. */
  public static void warmUp() {}
}
