package dev.lockstep.sdrdriver.radio;

import dev.lockstep.dsp.IqBuffer;

/** Samples on their way to the antenna. */
public interface TransmitStream extends RadioStream {
  /**
   * Returns how many samples the radio accepts in all, counted from the first ever written. It
   * grows as the radio plays. A source that stops here adds no latency of its own. Safe from any
   * thread.
   */
  long limit();

  /** Queues up to {@code count} samples, saturating at ±1, and returns how many it took. */
  int write(IqBuffer samples, int offset, int count);

  /** Waits, for a bounded time, until everything written is on the air. */
  void flush();
}
