package dev.lockstep.sdrdriver.radio;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.internal.Wakeup;
import java.util.concurrent.locks.LockSupport;

/** Samples on their way to the antenna. */
public interface TransmitStream extends RadioStream {
  /**
   * Returns how many samples the radio accepts in all, counted from the first ever written. It
   * grows as the radio plays. A source that stops here adds no latency of its own. Safe from any
   * thread.
   */
  long limit();

  /**
   * Returns the count below which samples come too late and are dropped, so that a writer need not
   * make them with care. It is 0 for a radio that delays late samples instead.
   */
  default long missed() {
    return 0;
  }

  /** Returns how many samples the radio has played, or -1 if it cannot {@link #writeAheadUntil}. */
  default long samplesPlayed() {
    return -1;
  }

  /**
   * Raises the {@link #limit} now to what it will be when so many samples have been played, for a
   * writer that will learn nothing new before then. A queue of fixed length ignores this.
   */
  default void writeAheadUntil(long played) {}

  /** Queues up to {@code count} samples, saturating at ±1, and returns how many it took. */
  int write(IqBuffer samples, int offset, int count);

  /** Waits, for a bounded time, until everything written is on the air. */
  void flush();

  /**
   * Returns how long a sample that is written now, at the {@link #limit}, takes to reach the air,
   * or 0 if that is unknown. It changes under {@link RadioSettings#autoQueue()}. Safe from any
   * thread.
   */
  default double latencySeconds() {
    return 0;
  }

  /**
   * Sleeps until {@link #limit} has reached {@code wanted}, or the time is up. It may return
   * sooner, as it does after {@link LockSupport#unpark}. With a time of 0 it returns at once, and
   * the stream wakes this thread from its next sleep. So one thread can wait for several streams:
   * it gives 0 to all but the last.
   */
  default void awaitLimit(long wanted, long timeoutNanos) {
    if (limit() < wanted) {
      LockSupport.parkNanos(Math.min(timeoutNanos, Wakeup.POLL_NANOS));
    }
  }
}
