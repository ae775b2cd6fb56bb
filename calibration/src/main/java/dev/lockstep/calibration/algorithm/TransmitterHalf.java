package dev.lockstep.calibration.algorithm;

/**
 * Steers a group of transmitters, from one thread at a time. Phases are in radians, one element for
 * each transmitter of the group, and need not be wrapped. The arrays belong to the half: read them
 * before the next call, and do not write to them.
 */
public interface TransmitterHalf {
  /**
   * The phases to send in a slot, probing included. Slots count from 0 and rise, but may skip, and
   * a restarted node begins at any slot.
   */
  float[] phases(long slot);

  /**
   * Takes the receiver's answer to a slot. Answers come in rising order without repeats, but may be
   * late or missing, and may name a slot that this half never played.
   */
  void feedback(long slot, long payload);

  /** The best phases known so far, without probing. */
  float[] keptPhases();
}
