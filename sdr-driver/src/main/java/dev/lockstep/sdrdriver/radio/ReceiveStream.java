package dev.lockstep.sdrdriver.radio;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.internal.Wakeup;
import java.util.concurrent.locks.LockSupport;

/** Samples on their way from the antenna. */
public interface ReceiveStream extends RadioStream {
  /** Reads up to {@code count} samples and returns how many: 0 if none has arrived yet. */
  int read(IqBuffer samples, int offset, int count);

  /**
   * Returns the size of the lumps in which samples arrive, or 0 if that is unknown. Sample 0 is the
   * start of one.
   */
  default int transferSamples() {
    return 0;
  }

  /** Returns how many samples have arrived and are unread, or 0 if that is unknown. */
  default long backlog() {
    return 0;
  }

  /**
   * Sleeps until there are samples to read, or the time is up. It may return sooner, as it does
   * after {@link LockSupport#unpark}. With a time of 0 it returns at once, and the stream wakes
   * this thread from its next sleep.
   */
  default void awaitSamples(long timeoutNanos) {
    if (backlog() == 0) {
      LockSupport.parkNanos(Math.min(timeoutNanos, Wakeup.POLL_NANOS));
    }
  }

  /** Returns the overall gain as it is now. Only differences mean the same on every radio. */
  default double gainDb() {
    return 0;
  }

  /** Returns the lowest gain that {@link #setGainDb} can set. */
  default double minGainDb() {
    return gainDb();
  }

  /** Returns the highest gain that {@link #setGainDb} can set. */
  default double maxGainDb() {
    return gainDb();
  }

  /**
   * Sets the overall gain, before or after the start. The value is kept within the range and
   * rounded down to the radio's step. Samples that are on their way, up to {@link #backlog} and one
   * transfer more, keep the old gain. A real radio's phase may turn with its gain, and the call
   * waits for the radio's answer.
   *
   * @return the gain that was set
   */
  default double setGainDb(double db) {
    return gainDb();
  }
}
