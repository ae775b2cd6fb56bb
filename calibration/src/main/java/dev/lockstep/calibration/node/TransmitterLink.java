package dev.lockstep.calibration.node;

import org.jspecify.annotations.Nullable;

/** A transmitter's end of the feedback link. One thread calls it, and no call may block. */
public interface TransmitterLink {
  /** Returns the next feedback that has arrived, or null. */
  @Nullable Feedback poll();

  /** Sends a status to the receiver, or drops it. */
  void report(TransmitterStatus status);

  /** Gives the length of the user's message at its own rate, which goes with every later status. */
  default void reportMessageSamples(long samples) {}

  /** Returns whether no feedback can ever come again, so that the transmitter may end. */
  default boolean isOver() {
    return false;
  }
}
