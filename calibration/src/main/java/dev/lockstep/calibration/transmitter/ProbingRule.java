package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.internal.AlgorithmPlayer;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.FeedbackPart;

/**
 * Steers by a {@link FeedbackAlgorithm}: one phase out, and one {@code long} back for each step.
 */
final class ProbingRule implements SteeringRule {
  private final FeedbackAlgorithm algorithm;
  private final int index;
  private LoopSetup setup;
  private AlgorithmPlayer player;

  ProbingRule(FeedbackAlgorithm algorithm, LoopSetup setup, int index) {
    this.algorithm = algorithm;
    this.setup = setup;
    this.index = index;
    player = new AlgorithmPlayer(algorithm, setup, index);
  }

  @Override
  public void accept(Feedback feedback) {
    for (FeedbackPart part : feedback.parts()) {
      if (part instanceof FeedbackPart.Latency latency
          && latency.slots() != setup.feedbackDelaySlots()) {
        setup = new LoopSetup(setup.transmitters(), setup.seed(), latency.slots());
        player = new AlgorithmPlayer(algorithm, setup, index);
      }
    }
    Feedback.Answer answer = feedback.answer();
    if (answer != null) {
      player.answer(answer.step(), answer.payload());
    }
  }

  @Override
  public double phaseRad(Segment segment) {
    return player.phaseRad(segment.sendsMessage ? segment.step : -1);
  }
}
