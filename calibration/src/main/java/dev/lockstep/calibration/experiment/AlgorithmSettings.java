package dev.lockstep.calibration.experiment;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.FeedbackAlgorithms;

/**
 * Which feedback algorithm steers the phases.
 *
 * @param type the algorithm's name
 * @param perturbation its random steps as typed, such as {@code optimal} or {@code uniform:pi/30}
 */
public record AlgorithmSettings(String type, String perturbation) {
  /** Returns the algorithm itself. */
  public FeedbackAlgorithm create() {
    return FeedbackAlgorithms.named(type, perturbation);
  }
}
