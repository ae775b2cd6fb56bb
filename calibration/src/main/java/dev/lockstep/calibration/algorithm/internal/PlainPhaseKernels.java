package dev.lockstep.calibration.algorithm.internal;

/** The kernels in plain Java. */
final class PlainPhaseKernels implements PhaseKernels {
  @Override
  public void addUniform(long key, int first, float scale, float[] in, float[] out) {
    for (int i = 0; i < in.length; i++) {
      out[i] = in[i] + scale * Draws.uniform(key, first + i);
    }
  }

  @Override
  public void addSigns(long key, int first, float step, float share, float[] in, float[] out) {
    for (int i = 0; i < in.length; i++) {
      float u = Draws.uniform(key, first + i);
      out[i] = in[i] + (Math.abs(u) > share ? 0 : u < 0 ? -step : step);
    }
  }
}
