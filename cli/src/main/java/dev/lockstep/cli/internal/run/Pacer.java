package dev.lockstep.cli.internal.run;

import java.util.concurrent.locks.LockSupport;

/** Holds a simulated run back to the wall clock, so that a person can watch it. */
public final class Pacer {
  private static final long LONGEST_NAP_NANOS = 50_000_000;

  private final double speed;
  private long startNanos;
  private boolean started;
  private volatile boolean released;

  /** Takes the simulated seconds for each real one; infinity never waits. */
  public Pacer(double speed) {
    this.speed = speed;
  }

  /** Waits until the simulated time is due. The first call starts the clock. */
  public void await(double seconds) {
    if (!started) {
      started = true;
      startNanos = System.nanoTime();
    }
    while (!released && !Thread.currentThread().isInterrupted()) {
      double earlyNanos = seconds / speed * 1e9 - (double) (System.nanoTime() - startNanos);
      if (earlyNanos < 1e6) {
        return;
      }
      LockSupport.parkNanos((long) Math.min(earlyNanos, (double) LONGEST_NAP_NANOS));
    }
  }

  /** Ends all waiting, for good. */
  public void release() {
    released = true;
  }
}
