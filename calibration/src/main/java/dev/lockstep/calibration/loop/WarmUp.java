package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.dsp.Kernels;

/**
 * Compiles the nodes' code by running them briefly on simulated air. Until it is compiled, vector
 * code is far too slow to keep up with a radio.
 */
final class WarmUp {
  private static final long SAMPLES = 4_000_000;

  private WarmUp() {}

  static void ifReal(Plan plan) {
    Experiment real = plan.experiment();
    if (real.isSimulated()) {
      return;
    }
    Kernels.warmUp();
    // A low rate gives many frames for few samples, and the same code runs at every rate.
    double rateHz = 2e6;
    boolean direct = real.algorithm().isDirect();
    ClosedLoop.simulate(
        Experiment.of(
            "version=" + real.version(),
            "duration=" + SAMPLES / rateHz,
            "clock=independent",
            "transmitters=2",
            "algorithm=" + real.algorithm().type(),
            "estimator=" + real.estimator().type(),
            direct ? "air.multipath={profile: tdl-a, delay_spread: 2 us}" : "air.multipath=none",
            "air.tx_queue=6 ms",
            "air.rx_transfer=4 ms",
            "air.start_offset=2 ms"));
  }

  /** Collects now, when the nodes are built, so that no pause copies them while radios run. */
  static void settle(Plan plan) {
    if (!plan.experiment().isSimulated()) {
      System.gc();
    }
  }
}
