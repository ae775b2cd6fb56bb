package dev.lockstep.sdrdriver.radio;

import dev.lockstep.dsp.Kernels;
import dev.lockstep.sdrdriver.internal.CompilerLoad;
import dev.lockstep.sdrdriver.internal.Daemons;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The life of a hardware stream: started once, watched, stopped once. A thread of its own polls the
 * radio and stops it after a failure, so the sample thread never waits for a control call.
 */
abstract class HardwareStream implements RadioStream {
  static final int POLL_MILLIS = 50;

  private final HardwareRadio radio;
  private final AtomicReference<@Nullable RadioException> failure = new AtomicReference<>();
  private volatile boolean closed;
  private volatile boolean started;
  private boolean stopped;

  HardwareStream(HardwareRadio radio) {
    this.radio = radio;
  }

  /** Starts the hardware. Like the next two, it runs under the radio's monitor. */
  abstract void begin();

  /** Looks at the running hardware, and throws {@link RadioException} if it is lost. */
  abstract void poll();

  /** Stops the hardware, whether or not it was started. Called once; never throws. */
  abstract void end();

  @Override
  public final void start() {
    Kernels.warmUp(); // Cold vector code cannot keep up with a radio.
    synchronized (radio) {
      if (started) {
        throw new IllegalStateException(radio.name() + " is already started");
      }
      if (closed) {
        return;
      }
      started = true;
      try {
        begin();
        Daemons.start(radio.name() + " watch", this::watch);
      } catch (RuntimeException | Error e) {
        fail(e);
        stop();
        throw e;
      }
    }
  }

  private void watch() {
    while (isLive()) {
      LockSupport.parkNanos(POLL_MILLIS * 1_000_000L);
      CompilerLoad.update();
      synchronized (radio) {
        try {
          if (isLive()) {
            poll();
          }
        } catch (RuntimeException | Error e) {
          fail(e);
        }
      }
    }
    stop();
  }

  private void stop() {
    synchronized (radio) {
      if (!stopped) {
        stopped = true;
        end();
      }
    }
  }

  @Override
  public final void close() {
    closed = true;
    stop();
  }

  final boolean isStarted() {
    return started;
  }

  final boolean isClosed() {
    return closed;
  }

  /** Returns whether samples should still flow. */
  final boolean isLive() {
    return !closed && failure.get() == null;
  }

  /** Returns false once closed, and throws once the radio is lost. */
  final boolean isUsable() {
    RadioException lost = failure.get();
    if (lost != null && !closed) {
      throw new RadioException(String.valueOf(lost.getMessage()), lost);
    }
    return !closed;
  }

  /** Keeps the first failure for the sample thread. Never blocks. */
  final void fail(Throwable cause) {
    failure.compareAndSet(
        null,
        cause instanceof RadioException known
            ? known
            : new RadioException(radio.name() + " stopped after " + cause, cause));
  }

  /** Waits while the stream is live for a condition, but no longer than the given time. */
  final void await(BooleanSupplier condition, double seconds) {
    long deadline = System.nanoTime() + (long) (seconds * 1e9);
    while (isUsable() && !condition.getAsBoolean() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(1_000_000);
    }
  }
}
