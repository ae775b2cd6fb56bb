package com.example.clipper;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.FeedbackAlgorithms;
import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.algorithm.ReceiverHalf;
import dev.lockstep.calibration.algorithm.TransmitterHalf;

/** A feedback algorithm: one transmitter at a time tries a step, and keeps it if it helped. */
public final class TakeTurns implements FeedbackAlgorithm {
  private static final float LARGEST_STEP_RADIANS = 1;

  @Override
  public String name() {
    return "take-turns";
  }

  /** The answer is the one-bit rule's: 1 for "stronger than ever before". */
  @Override
  public ReceiverHalf receiver(LoopSetup setup) {
    return FeedbackAlgorithms.named("one-bit").receiver(setup);
  }

  @Override
  public TransmitterHalf transmitters(LoopSetup setup, int first, int count) {
    float[] kept = new float[count];
    float[] sent = new float[count];
    return new TransmitterHalf() {
      @Override
      public float[] phases(long slot) {
        for (int n = 0; n < count; n++) {
          sent[n] = kept[n] + step(setup, first + n, slot);
        }
        return sent;
      }

      @Override
      public void feedback(long slot, long payload) {
        for (int n = 0; n < count && payload == 1; n++) {
          kept[n] += step(setup, first + n, slot);
        }
      }

      @Override
      public float[] keptPhases() {
        return kept;
      }
    };
  }

  /** Nobody steps while an answer is on its way, so each step is judged alone. */
  private static float step(LoopSetup setup, int transmitter, long slot) {
    long turn = 1L + setup.feedbackDelaySlots();
    boolean mine = slot % (turn * setup.transmitters()) == turn * transmitter;
    return mine ? LARGEST_STEP_RADIANS * setup.random(transmitter, slot) : 0;
  }
}
