package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.ReceiverSettings;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.dsp.Kernels;
import java.util.OptionalDouble;

/**
 * Compiles the nodes' code by running them briefly on simulated air. Until it is compiled, vector
 * code is far too slow to keep up with a radio.
 */
final class Rehearsal {
  private static final long SAMPLES = 8_000_000;

  private Rehearsal() {}

  static void warmUpIfReal(Plan plan) {
    Experiment real = plan.experiment();
    if (real.isSimulated()) {
      return;
    }
    Kernels.warmUp();
    Experiment template =
        Experiment.of(
            "clock=independent",
            "transmitters=3",
            "air.tx_queue=10 ms",
            "air.rx_transfer=4 ms",
            "air.start_offset=2 ms");
    Plan rehearsal =
        Plan.of(
            new Experiment(
                real.frequencyHz(),
                real.sampleRateHz(),
                SAMPLES / real.sampleRateHz(),
                real.seed(),
                template.clock(),
                OptionalDouble.empty(),
                real.offsetHz(),
                real.message(),
                real.algorithm(),
                template.calibration(),
                real.estimator(),
                template.feedback(),
                template.air(),
                real.recordLimitBytes(),
                new ReceiverSettings(template.receiver().radio(), real.receiver().settings()),
                template.transmitters()),
            plan.message());
    new AirDriver(rehearsal)
        .run(new Scorekeeper(rehearsal, Truth.UNKNOWN, LoopObserver.NONE), node -> !node.isDone());
    // What the rehearsal left behind is better collected now than while the radios run.
    System.gc();
  }
}
