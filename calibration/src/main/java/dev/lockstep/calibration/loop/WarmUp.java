package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.dsp.Kernels;
import dev.lockstep.sdrdriver.internal.ThreadPriority;

/**
 * Compiles the nodes' code by running them briefly on simulated air. Until it is compiled, vector
 * code is far too slow to keep up with a radio.
 */
final class WarmUp {
  private static final long SAMPLES = 1_500_000;

  private WarmUp() {}

  static void ifReal(Plan plan) {
    Experiment real = plan.experiment();
    if (real.isSimulated()) {
      return;
    }
    Kernels.warmUp();
    // A low rate gives many frames for few samples, and the same code runs at every rate.
    double rateHz = 2e6;

    ClosedLoop.simulate(
        Experiment.of(
            "version=" + real.version(),
            "duration=" + SAMPLES / rateHz,
            "calibration=on",
            "transmitters=2",
            "algorithm=" + real.algorithm().type(),
            "estimator=" + real.estimator().type(),
            "air.tx_queue=6 ms"));
  }

  /** Collects now, when the nodes are built, so that no pause copies them while radios run. */
  static void settle(Plan plan) {
    if (!plan.experiment().isSimulated()) {
      System.gc();
      ThreadPriority.lowerCompiler();
    }
  }
}
