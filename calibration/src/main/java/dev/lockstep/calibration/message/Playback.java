package dev.lockstep.calibration.message;

import dev.lockstep.dsp.Waveform;

/** One transmitter's view of the message: its samples at the frame's rate, by their index. */
@FunctionalInterface
public interface Playback extends Waveform {
  /**
   * Returns the message's length at its own rate, or -1 if it has none or that is not known yet.
   */
  default long length() {
    return -1;
  }

  /** Takes what the message's consumer asks for. A request that means nothing is ignored. */
  default void request(byte[] bytes) {}

  /** Forgets the requests so far, because another receiver has started. */
  default void restart() {}
}
