package dev.lockstep.dsp.internal.phasor;

import dev.lockstep.dsp.internal.FormSwitch;

/** Hands each call to the plain form or to the vector form, as {@link FormSwitch} decides. */
final class SwitchedPhaseKernels implements PhaseKernels {
  /** Fewer transmitters than this gain nothing from vectors, and so do not count as work. */
  private static final int GROUP = 8;

  private final PhaseKernels plain = new PlainPhaseKernels();
  private final FormSwitch uniform = FormSwitch.of(2, SwitchedPhaseKernels::exerciseUniform);
  private final FormSwitch signs = FormSwitch.of(4, SwitchedPhaseKernels::exerciseSigns);
  private final FormSwitch phasors = FormSwitch.of(8, SwitchedPhaseKernels::exercisePhasors);

  @Override
  public void addUniform(long key, int first, float scale, float[] in, float[] out) {
    if (uniform.takesVectors(in.length & -GROUP)) {
      Wide.FORM.addUniform(key, first, scale, in, out);
    } else {
      plain.addUniform(key, first, scale, in, out);
    }
  }

  @Override
  public void addSigns(long key, int first, float step, float share, float[] in, float[] out) {
    if (signs.takesVectors(in.length & -GROUP)) {
      Wide.FORM.addSigns(key, first, step, share, in, out);
    } else {
      plain.addSigns(key, first, step, share, in, out);
    }
  }

  @Override
  public void sumPhasors(float[] amplitudes, float[] channels, float[] phases, double[] sum) {
    if (phasors.takesVectors(amplitudes.length & -GROUP)) {
      Wide.FORM.sumPhasors(amplitudes, channels, phases, sum);
    } else {
      plain.sumPhasors(amplitudes, channels, phases, sum);
    }
  }

  private static void exerciseUniform(int count) {
    Wide.FORM.addUniform(1, 0, 1, Wide.ZEROS[count], Wide.OUT);
  }

  private static void exerciseSigns(int count) {
    Wide.FORM.addSigns(1, 0, 1, 0.5f, Wide.ZEROS[count], Wide.OUT);
  }

  private static void exercisePhasors(int count) {
    float[] zeros = Wide.ZEROS[count];
    Wide.FORM.sumPhasors(zeros, zeros, zeros, Wide.SUM);
  }

  /** Apart, so that the Vector API is loaded only when it is needed. */
  private static final class Wide {
    static final PhaseKernels FORM = new VectorPhaseKernels();
    static final float[] OUT = new float[FormSwitch.LONGEST];
    static final double[] SUM = new double[2];

    /** An array of every length, because these kernels take whole arrays. */
    static final float[][] ZEROS = new float[FormSwitch.LONGEST + 1][];

    static {
      for (int length = 0; length < ZEROS.length; length++) {
        ZEROS[length] = new float[length];
      }
    }
  }
}
