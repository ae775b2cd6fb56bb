package dev.lockstep.sdrdriver.internal;

import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Lets one thread sleep until a counter has reached a value. Signalling takes no lock. */
public final class Wakeup {
  /** The nap of a stream that cannot signal. */
  public static final long POLL_NANOS = 1_000_000;

  private final LongSupplier counter;
  private volatile long wanted;
  private volatile @Nullable Thread sleeper;

  /** Takes the counter, which must be safe to read from any thread. */
  public Wakeup(LongSupplier counter) {
    this.counter = counter;
  }

  /** Parks at most once. The request outlasts the call, so it also ends a later sleep. */
  public void await(long value, long timeoutNanos) {
    sleeper = Thread.currentThread();
    wanted = value;
    if (counter.getAsLong() < value) {
      LockSupport.parkNanos(timeoutNanos);
    } else if (timeoutNanos <= 0) {
      LockSupport.unpark(Thread.currentThread());
    }
  }

  /** Is called when the counter has moved from {@code before} to {@code now}. */
  public void signal(long before, long now) {
    long value = wanted;
    Thread thread = sleeper;
    if (before < value && value <= now && thread != null) {
      LockSupport.unpark(thread);
    }
  }
}
