package dev.lockstep.cli.internal.figures;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithms;
import dev.lockstep.calibration.model.Perturbation;
import dev.lockstep.calibration.simulation.MonteCarlo;
import dev.lockstep.calibration.simulation.Outcome;
import dev.lockstep.calibration.simulation.Scenario;

/**
 * How the figures run their simulations.
 *
 * @param count the trials behind a mean or median
 * @param seed the seed of every run
 * @param heartbeat is called now and then, and stops the work by throwing
 */
record Trials(int count, long seed, Runnable heartbeat) {
  static Scenario oneBit(int transmitters, Perturbation perturbation) {
    return new Scenario(
        FeedbackAlgorithms.named("one-bit").withPerturbation(perturbation), transmitters);
  }

  Outcome run(Scenario scenario, int slots) {
    return new MonteCarlo(scenario, slots, count, seed)
        .run(Runtime.getRuntime().availableProcessors(), done -> heartbeat.run());
  }

  /** A tenth as many, for large arrays, whose trials differ little. */
  Trials fewer() {
    return new Trials((count + 9) / 10, seed, heartbeat);
  }
}
