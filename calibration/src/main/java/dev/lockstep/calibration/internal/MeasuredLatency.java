package dev.lockstep.calibration.internal;

import dev.lockstep.calibration.node.FeedbackPart;

/**
 * Turns the mean latency that a transmitter measures into the delay that an algorithm allows for.
 * That, and how long a receiver that was behind put off the end of calibration, are the only inputs
 * to its decisions that are not in its samples. So a run's recording states them, for a replay.
 */
public final class MeasuredLatency {
  /** The field of a recording's annotation that holds the delay, in slots. */
  public static final String FIELD = "lockstep:delay_slots";

  /** The field that holds the slot in which calibration ended. */
  public static final String START_FIELD = "lockstep:calibrated_slot";

  /** A slot at the start of a receive transfer waits longer than the mean. */
  private static final double HEADROOM = 1.5;

  private MeasuredLatency() {}

  /**
   * Returns the delay to allow for: the planned one, unless the measured latency is clearly longer.
   */
  public static int delaySlots(double meanSlots, int plannedSlots) {
    double wanted = Math.min(FeedbackPart.Latency.MAX_SLOTS, Math.ceil(HEADROOM * meanSlots));
    return wanted > HEADROOM * (plannedSlots + 1) ? (int) wanted : plannedSlots;
  }

  /** Returns a mean latency, in slots, that gives that delay. */
  public static double meanSlots(int delaySlots) {
    return (delaySlots - 0.5) / HEADROOM;
  }
}
