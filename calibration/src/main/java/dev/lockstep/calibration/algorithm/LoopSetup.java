package dev.lockstep.calibration.algorithm;

import dev.lockstep.dsp.internal.phasor.Draws;
import dev.lockstep.flowgraph.BadInputException;

/**
 * What both halves of an algorithm know in advance. It must be the same at every node.
 *
 * @param transmitters how many transmitters form the beam, 1 to 1,000,000
 * @param seed the source of all random draws
 * @param feedbackDelaySlots 0 to 100,000: the answer to slot n is expected before slot n + 1 +
 *     delay is sent. It may come sooner, and now and then later or never.
 */
public record LoopSetup(int transmitters, long seed, int feedbackDelaySlots) {
  /** Checks the ranges. */
  public LoopSetup {
    if (transmitters < 1 || transmitters > 1_000_000) {
      throw new BadInputException(
          "cannot steer " + transmitters + " transmitters; give a number from 1 to 1000000");
    }
    if (feedbackDelaySlots < 0 || feedbackDelaySlots > 100_000) {
      throw new BadInputException(
          "a feedback delay of " + feedbackDelaySlots + " slots is out of range; give 0 to 100000");
    }
  }

  /** A uniform draw from [−1, 1] that depends only on the seed, the transmitter and the slot. */
  public float random(int transmitter, long slot) {
    return Draws.uniform(Draws.key(seed, slot), transmitter);
  }
}
