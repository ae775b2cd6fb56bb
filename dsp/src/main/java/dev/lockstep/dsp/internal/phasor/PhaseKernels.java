package dev.lockstep.dsp.internal.phasor;

/**
 * The loops over a group of transmitters. Element i takes the draw u = {@link Draws#uniform}(key,
 * first + i), and {@code out} may be the same array as {@code in}. All forms give the same bits.
 */
public interface PhaseKernels {
  /** The plain form, until the vector form is compiled and pays. */
  PhaseKernels FASTEST = new SwitchedPhaseKernels();

  /** out = in + scale·u. */
  void addUniform(long key, int first, float scale, float[] in, float[] out);

  /** out = in + step·sign(u) where |u| ≤ share, and out = in elsewhere. */
  void addSigns(long key, int first, float step, float share, float[] in, float[] out);

  /**
   * Puts the real and imaginary parts of Σ a·e^(j(channel + phase)) in {@code sum}, for amplitudes
   * a from 0 to 1. Each term is within 2e-6 for angles of a few turns.
   */
  void sumPhasors(float[] amplitudes, float[] channels, float[] phases, double[] sum);
}
