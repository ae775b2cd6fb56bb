package dev.lockstep.calibration.node;

import org.jspecify.annotations.Nullable;

/** A transmitter's end of the feedback link. One thread calls it, and no call may block. */
public interface TransmitterLink {
  /** Returns the next feedback that has arrived, or null. */
  @Nullable Feedback poll();

  /** Sends a status to the receiver, or drops it. */
  void report(TransmitterStatus status);
}
