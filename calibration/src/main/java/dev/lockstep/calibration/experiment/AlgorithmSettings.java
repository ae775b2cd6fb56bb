package dev.lockstep.calibration.experiment;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.FeedbackAlgorithms;
import dev.lockstep.calibration.model.Perturbation;
import dev.lockstep.flowgraph.BadInputException;

/**
 * What steers the phases.
 *
 * @param type a feedback algorithm's name, or {@code direct}
 * @param perturbation its random steps as typed, such as {@code optimal} or {@code uniform:pi/30}
 */
public record AlgorithmSettings(String type, String perturbation) {
  static final String DIRECT = "direct";

  /** Returns whether the pilots alone steer, with no probing. A plugin of that name comes first. */
  public boolean isDirect() {
    return type.equals(DIRECT) && !FeedbackAlgorithms.names().contains(DIRECT);
  }

  /**
   * Returns the algorithm itself.
   *
   * @throws BadInputException for {@code direct}, which has no halves
   */
  public FeedbackAlgorithm create() {
    return FeedbackAlgorithms.named(type, perturbation);
  }

  /** Refuses a perturbation that the algorithm does not take. */
  AlgorithmSettings checked() {
    if (!isDirect()) {
      create();
    } else if (!Perturbation.parse(perturbation).equals(Perturbation.OPTIMAL)) {
      throw new BadInputException(
          "algorithm direct takes no steps; leave out the perturbation, or use one-bit");
    }
    return this;
  }
}
