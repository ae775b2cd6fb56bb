package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.dsp.Kernels;
import dev.lockstep.sdrdriver.internal.ThreadPriority;

/** Readies the JVM for real radios, which cannot wait for it. */
final class WarmUp {
  /**
   * Four transmitters at 8 MS/s leave two cores room to compile the rest while they run, after a
   * rehearsal this long. A larger load leaves less room, and is more hurt by slow code.
   */
  private static final double USUAL_SECONDS = 0.15;

  /**
   * A user's message must be clean from its first sample, so its rehearsal goes well into steering.
   */
  private static final double MESSAGE_SECONDS = 0.75;

  private static final double USUAL_LOAD_HZ = 4 * 8e6;
  private static final double LONGEST_SECONDS = 1.3;

  /** A low rate gives many frames for few samples, and the same code runs at every rate. */
  private static final double RATE_HZ = 2e6;

  private WarmUp() {}

  /** Compiles the nodes' code by running them briefly on simulated air. */
  static void ifReal(Plan plan) {
    Experiment real = plan.experiment();
    if (real.isSimulated()) {
      return;
    }
    double load = Math.max(1, plan.transmitters() * real.sampleRateHz() / USUAL_LOAD_HZ);
    double seconds =
        Math.max(plan.holdsMessage() ? MESSAGE_SECONDS : 0, USUAL_SECONDS * Math.pow(load, 3));
    ClosedLoop.simulate(
        Experiment.of(
            "version=" + real.version(),
            "sample_rate=" + RATE_HZ,
            "duration=" + Math.min(LONGEST_SECONDS, seconds),
            "calibration=on",
            "transmitters=2",
            "algorithm=" + real.algorithm().type(),
            "estimator=" + real.estimator().type(),
            "air.snr=none",
            "air.eight_bit=true",
            "air.tx_queue=6 ms"));
  }

  /** Collects now, when the nodes are built, so that no pause copies them while radios run. */
  static void settle(Plan plan) {
    if (!plan.experiment().isSimulated()) {
      Kernels.warmUp();
      System.gc();
      ThreadPriority.orderJvmThreads();
    }
  }
}
