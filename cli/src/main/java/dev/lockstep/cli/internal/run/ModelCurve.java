package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.model.ConvergenceModel;
import dev.lockstep.calibration.model.Perturbation;
import java.util.stream.DoubleStream;

/** The paper's model of the one-bit rule, with instant feedback and no noise. */
public final class ModelCurve {
  private static final double END_GAIN = 0.9995;
  private static final double END_SLOT = 1e6;

  private ModelCurve() {}

  /** Returns the gain by slot. It moves ever more slowly, so later slots are taken in strides. */
  public static Curve of(int transmitters, String perturbation) {
    ConvergenceModel model = new ConvergenceModel(transmitters);
    Perturbation steps = Perturbation.parse(perturbation);
    DoubleStream.Builder slots = DoubleStream.builder().add(1);
    DoubleStream.Builder gains = DoubleStream.builder().add(model.start() / transmitters);
    double amplitude = model.start();
    long slot = 1;
    while (amplitude < END_GAIN * transmitters && slot < END_SLOT) {
      Perturbation.Fixed step =
          steps instanceof Perturbation.Fixed fixed
              ? fixed
              : model.bestStep(amplitude, (Perturbation.Optimal) steps);
      long stride = 1 + slot / 64;
      amplitude += stride * (model.next(amplitude, step) - amplitude);
      slot += stride;
      slots.add((double) slot);
      gains.add(Math.min(1, amplitude / transmitters));
    }
    return new Curve(slots.build().toArray(), gains.build().toArray());
  }
}
