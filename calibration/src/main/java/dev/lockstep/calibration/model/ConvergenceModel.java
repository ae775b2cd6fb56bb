package dev.lockstep.calibration.model;

import dev.lockstep.flowgraph.BadInputException;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;

/**
 * The expected amplitude y[n] of the one-bit algorithm with N transmitters of amplitude 1:
 * equations (33) to (42) of the paper. It rests on the central limit theorem, so it is a rough
 * guide below about 20 transmitters.
 *
 * @param transmitters N, 1 or more
 */
public record ConvergenceModel(int transmitters) {
  /** Checks the range. */
  public ConvergenceModel {
    if (transmitters < 1) {
      throw new BadInputException("cannot model " + transmitters + " transmitters; give 1 or more");
    }
  }

  /** The amplitude y[n] in a slot, counted from 1, and the step that is tried from there. */
  public record Point(long slot, double amplitude, Perturbation.Fixed step) {}

  /** y[1] = √N, the RMS amplitude of random phases. Their mean amplitude is √(πN)/2. */
  public double start() {
    return Math.sqrt(transmitters);
  }

  /** y[n+1] from y[n], by (36). It is capped at N, which the Gaussian tail would overshoot. */
  public double next(double amplitude, Perturbation.Fixed step) {
    return Math.min(transmitters, amplitude + increase(amplitude, step));
  }

  /** The member of a family that maximises y[n+1]. */
  public Perturbation.Fixed bestStep(double amplitude, Perturbation.Optimal family) {
    return new StepOptimiser(this, amplitude).best(family);
  }

  /** The endless, lazy sequence of slots from the start. */
  public Stream<Point> curve(Perturbation perturbation) {
    return Stream.iterate(
        point(1, start(), perturbation),
        last -> point(last.slot() + 1, next(last.amplitude(), last.step()), perturbation));
  }

  private Point point(long slot, double amplitude, Perturbation perturbation) {
    return new Point(
        slot,
        amplitude,
        perturbation instanceof Perturbation.Fixed fixed
            ? fixed
            : bestStep(amplitude, (Perturbation.Optimal) perturbation));
  }

  /** f(y) of (36), with σ₁² from (42). */
  double increase(double amplitude, Perturbation.Fixed step) {
    double c1 = step.meanCosine(1);
    double c2 = step.meanCosine(2);
    double gain = amplitude / transmitters;
    double variance = transmitters / 2.0 * (1 - c1 * c1 - gain / (4 - 3 * gain) * (c1 * c1 - c2));
    if (variance <= 0) {
      return 0;
    }
    double sigma = Math.sqrt(variance);
    double x = amplitude * (1 - c1) / sigma;
    double tail = Erf.erfc(x / Math.sqrt(2)) / 2;
    return sigma * Math.max(0, Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI) - x * tail);
  }
}
