package dev.lockstep.calibration.node;

/** The stages of a run, in order. Pilots are sent in all of them. */
public enum Stage {
  /** Transmitters are being found. No message is sent. */
  CALIBRATING,
  /** One transmitter sends the message alone, as a baseline. */
  SINGLE,
  /** All send the message, with the phases that they happen to have. */
  UNSTEERED,
  /** All send the message, and the algorithm steers their phases. */
  STEERING
}
