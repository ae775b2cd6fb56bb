package dev.lockstep.flowgraph;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs sweeps side by side for a spell, the first on the caller's thread. Between spells every
 * helper is parked, so the caller sees the whole graph at rest.
 */
final class Crew implements AutoCloseable {
  /** Waking a parked thread takes longer than a neighbour needs to fill a buffer, so spin first. */
  private static final long SPIN_NANOS = 20_000;

  private static final long YIELD_NANOS = 200_000;
  private static final long PARK_NANOS = 50_000;

  private final Spares ownSpares;
  private final BooleanSupplier interrupted;
  private final List<Semaphore> starts = new ArrayList<>();
  private final List<Thread> helpers = new ArrayList<>();
  private final Semaphore rested = new Semaphore(0);
  private final AtomicInteger idle = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private List<Sweep> sweeps = List.of();
  private @Nullable Rota rota;
  private long deadline;
  private volatile boolean over;
  private volatile boolean dismissed;

  /** Takes the caller's spares, and the test for whether a spell must end early. */
  Crew(Spares ownSpares, BooleanSupplier interrupted) {
    this.ownSpares = ownSpares;
    this.interrupted = interrupted;
  }

  /** Works until the deadline, a block ends or fails, or every thread is idle. */
  void work(List<Sweep> shares, @Nullable Rota swaps, long deadlineNanos) {
    sweeps = shares;
    rota = swaps;
    deadline = deadlineNanos;
    over = false;
    idle.set(0);
    while (helpers.size() < shares.size() - 1) {
      hire();
    }
    if (swaps != null) {
      swaps.open();
    }
    for (int index = 1; index < shares.size(); index++) {
      starts.get(index - 1).release();
    }
    spell(0, ownSpares);
    rested.acquireUninterruptibly(shares.size() - 1);
    if (swaps != null) {
      swaps.close();
    }
    Throwable thrown = failure.get();
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw new FlowgraphException("a block failed: " + thrown, thrown);
    }
  }

  private void hire() {
    int index = helpers.size() + 1;
    Semaphore start = new Semaphore(0);
    Runnable duty =
        () -> {
          Spares spares = new Spares();
          for (start.acquireUninterruptibly(); !dismissed; start.acquireUninterruptibly()) {
            spell(index, spares);
            rested.release();
          }
        };
    Thread helper = new Thread(duty, "flowgraph-" + index);
    helper.setDaemon(true);
    helper.start();
    starts.add(start);
    helpers.add(helper);
  }

  private void spell(int thread, Spares spares) {
    try {
      if (rota != null) {
        rota.work(thread, spares, deadline, interrupted);
        return;
      }
      Sweep sweep = sweeps.get(thread);
      sweep.sawEnd = false;
      while (!over && !sweep.sawEnd && !mustEnd()) {
        if (!sweep.pass(spares)) {
          awaitWork(sweep, spares);
        }
      }
    } catch (Throwable thrown) {
      failure.compareAndSet(null, thrown);
    } finally {
      over = true;
    }
  }

  private boolean mustEnd() {
    return System.nanoTime() - deadline > 0 || interrupted.getAsBoolean();
  }

  @SuppressWarnings("ThreadPriorityCheck") // Yielding is a courtesy; no result depends on it.
  private void awaitWork(Sweep sweep, Spares spares) {
    long since = System.nanoTime();
    boolean counted = false;
    while (!over && !sweep.pass(spares)) {
      long waited = System.nanoTime() - since;
      if (waited < SPIN_NANOS) {
        Thread.onSpinWait();
      } else if (waited < YIELD_NANOS) {
        Thread.yield();
      } else {
        int resting = counted ? idle.get() : idle.incrementAndGet();
        counted = true;
        if (resting == sweeps.size() || mustEnd()) {
          over = true;
        } else {
          LockSupport.parkNanos(PARK_NANOS);
        }
      }
    }
    if (counted) {
      idle.decrementAndGet();
    }
  }

  @Override
  public void close() {
    dismissed = true;
    starts.forEach(Semaphore::release);
  }
}
