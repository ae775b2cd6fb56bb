package dev.lockstep.calibration.node;

import org.jspecify.annotations.Nullable;

/** The receiver's end of the feedback link. One thread calls it, and no call may block. */
public interface ReceiverLink {
  /** Sends one slot's feedback to every transmitter. */
  void broadcast(Feedback feedback);

  /** Returns the next status that has arrived, or null. */
  @Nullable TransmitterStatus poll();

  /**
   * Returns the length of the user's message, once a transmitter has told it, and -1 until then.
   */
  default long messageSamples() {
    return -1;
  }

  /** Tells the transmitters that the run has reached its end. */
  default void end() {}
}
