package dev.lockstep.calibration.internal;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.algorithm.TransmitterHalf;

/** Plays one transmitter's half of an algorithm: it keeps the steps and the answers in order. */
public final class AlgorithmPlayer {
  private final TransmitterHalf half;
  private long lastAnswered = -1;
  private long lastPlayed = -1;
  private double playedRad;

  /** Plays the transmitter with that index. */
  public AlgorithmPlayer(FeedbackAlgorithm algorithm, LoopSetup setup, int index) {
    half = algorithm.transmitters(setup, index, 1);
  }

  /** Takes the answer to a step, unless it has had that or a later one. */
  public void answer(long step, long payload) {
    if (step > lastAnswered) {
      lastAnswered = step;
      half.feedback(step, payload);
    }
  }

  /**
   * Returns a step's trial phase, or for -1 the best phase that it knows. Time may step back after
   * a slip, but steps never do.
   */
  public double phaseRad(long step) {
    if (step > lastPlayed) {
      lastPlayed = step;
      playedRad = half.phases(step)[0];
    }
    return step == lastPlayed && step >= 0 ? playedRad : half.keptPhases()[0];
  }
}
