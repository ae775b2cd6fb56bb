package dev.lockstep.calibration.node;

import org.jspecify.annotations.Nullable;

/** The receiver's end of the feedback link. One thread calls it, and no call may block. */
public interface ReceiverLink {
  /** Sends one slot's feedback to every transmitter. */
  void broadcast(Feedback feedback);

  /** Returns the next status that has arrived, or null. */
  @Nullable TransmitterStatus poll();
}
