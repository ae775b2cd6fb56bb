package dev.lockstep.calibration.model;

import java.util.function.DoubleFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/** The search of the paper's section V-A: the step that gains most from a given amplitude. */
final class StepOptimiser {
  /** Below this, rounding in 1 − C_δ swamps the variance (42). */
  private static final double SMALLEST_STEP = 1e-5;

  /** How many transmitters must move in a slot for their sum to count as Gaussian. */
  private static final double FEWEST_MOVERS = 30;

  private final ConvergenceModel model;
  private final double amplitude;

  StepOptimiser(ConvergenceModel model, double amplitude) {
    this.model = model;
    this.amplitude = amplitude;
  }

  /**
   * For three points, only δ₀ needs a search. At a given C_δ the variance (42), and with it the
   * gain, rises with C_2δ, so rarer and larger steps always win: p is as small as the central limit
   * theorem allows, unless δ₀ would pass π/2, where the bounds (43) end.
   */
  Perturbation.Fixed best(Perturbation.Optimal family) {
    // The best RMS step is near √(E[sin²φ]·N)/y. Far above it the gain underflows to a flat zero,
    // or, below about 20 transmitters, has a false peak where the Gaussian tail passes the ideal.
    double gain = amplitude / model.transmitters();
    double spread = (1 - gain / (4 - 3 * gain)) / 2;
    double rms = Math.max(SMALLEST_STEP, Math.sqrt(spread * model.transmitters()) / amplitude);
    if (family == Perturbation.Optimal.UNIFORM) {
      return search(Perturbation.Uniform::new, 2 * rms, Math.PI);
    }
    double rarest = Math.min(0.5, FEWEST_MOVERS / 2 / model.transmitters());
    Perturbation.Fixed rare =
        search(
            delta -> new Perturbation.ThreePoint(delta, rarest),
            rms / Math.sqrt(2 * rarest),
            Math.PI / 2);
    if (rarest == 0.5 || rare.deltaRadians() < 0.999 * Math.PI / 2) {
      return rare;
    }
    return maximise(
        p -> new Perturbation.ThreePoint(Math.PI / 2, p),
        rarest,
        Math.min(0.5, Math.max(2 * rarest, 4 * rms * rms)));
  }

  private Perturbation.Fixed search(
      DoubleFunction<Perturbation.Fixed> family, double guess, double limit) {
    double high = Math.min(limit, 3 * guess);
    return maximise(family, Math.max(SMALLEST_STEP, high / 12), high);
  }

  private Perturbation.Fixed maximise(
      DoubleFunction<Perturbation.Fixed> family, double low, double high) {
    double best =
        new BrentOptimizer(1e-7, 1e-12)
            .optimize(
                new MaxEval(500),
                new UnivariateObjectiveFunction(x -> model.increase(amplitude, family.apply(x))),
                GoalType.MAXIMIZE,
                new SearchInterval(low, high))
            .getPoint();
    return family.apply(best);
  }
}
