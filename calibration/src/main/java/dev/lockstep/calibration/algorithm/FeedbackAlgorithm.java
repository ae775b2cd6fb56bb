package dev.lockstep.calibration.algorithm;

import dev.lockstep.calibration.model.Perturbation;
import dev.lockstep.flowgraph.BadInputException;

/**
 * A rule that brings carrier phases into step. In each slot the transmitters send phases, and the
 * receiver measures their sum and broadcasts an answer. The two halves share nothing but those
 * answers, so they can run on separate hosts, and the same classes serve the phasor simulation and
 * the sample pipeline.
 *
 * <p>An algorithm holds no state of a run and makes halves from many threads at once. To add one,
 * list its class in {@code META-INF/services} under this interface's name.
 */
public interface FeedbackAlgorithm {
  /** The name that users type, such as {@code one-bit}: a letter, then letters, digits, - or _. */
  String name();

  /**
   * Makes the half that steers the transmitters numbered {@code first} to {@code first + count -
   * 1}, which all hear the same answers. A radio node has a group of one; the simulation has large
   * groups, for speed. What a transmitter does must not depend on the grouping, which {@link
   * LoopSetup#random} makes easy.
   */
  TransmitterHalf transmitters(LoopSetup setup, int first, int count);

  /** Makes the half that turns measurements into answers. */
  ReceiverHalf receiver(LoopSetup setup);

  /**
   * Returns this algorithm with the given random steps. By default an algorithm chooses its own
   * steps, and so accepts only {@code optimal}.
   */
  default FeedbackAlgorithm withPerturbation(Perturbation perturbation) {
    if (perturbation.equals(Perturbation.OPTIMAL)) {
      return this;
    }
    throw new BadInputException(
        "algorithm " + name() + " sets its own steps; leave out the perturbation, or use one-bit");
  }
}
