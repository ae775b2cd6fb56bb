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
 * Runs groups of blocks side by side for a time slice, the first on the caller's thread. Between
 * time slices every worker is parked, so the caller sees the whole graph at rest.
 */
final class WorkerPool implements AutoCloseable {
  /** Waking a parked thread takes longer than a neighbour needs to fill a buffer, so spin first. */
  private static final long SPIN_NANOS = 20_000;

  private static final long YIELD_NANOS = 200_000;
  private static final long PARK_NANOS = 50_000;

  private final BufferPool callersPool;
  private final BooleanSupplier interrupted;
  private final List<Semaphore> starts = new ArrayList<>();
  private final List<Thread> workers = new ArrayList<>();
  private final Semaphore finished = new Semaphore(0);
  private final AtomicInteger idle = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private List<BlockGroup> groups = List.of();
  private @Nullable PingPongSchedule pingPong;
  private long deadline;
  private volatile boolean over;
  private volatile boolean closed;

  /** Takes the caller's buffer pool, and the test for whether a time slice must end early. */
  WorkerPool(BufferPool callersPool, BooleanSupplier interrupted) {
    this.callersPool = callersPool;
    this.interrupted = interrupted;
  }

  /** Works until the deadline, a block ends or fails, or every thread is idle. */
  void work(List<BlockGroup> groups, @Nullable PingPongSchedule pingPong, long deadlineNanos) {
    this.groups = groups;
    this.pingPong = pingPong;
    deadline = deadlineNanos;
    over = false;
    idle.set(0);
    while (workers.size() < groups.size() - 1) {
      startWorker();
    }
    if (pingPong != null) {
      pingPong.open();
    }
    for (int index = 1; index < groups.size(); index++) {
      starts.get(index - 1).release();
    }
    runSlice(0, callersPool);
    finished.acquireUninterruptibly(groups.size() - 1);
    if (pingPong != null) {
      pingPong.close();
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

  private void startWorker() {
    int index = workers.size() + 1;
    Semaphore start = new Semaphore(0);
    Runnable loop =
        () -> {
          BufferPool pool = new BufferPool();
          for (start.acquireUninterruptibly(); !closed; start.acquireUninterruptibly()) {
            runSlice(index, pool);
            finished.release();
          }
        };
    Thread worker = new Thread(loop, "flowgraph-" + index);
    worker.setDaemon(true);
    worker.start();
    starts.add(start);
    workers.add(worker);
  }

  private void runSlice(int thread, BufferPool pool) {
    try {
      if (pingPong != null) {
        pingPong.work(thread, pool, deadline, interrupted);
        return;
      }
      BlockGroup group = groups.get(thread);
      group.sawEnd = false;
      while (!over && !group.sawEnd && !mustEnd()) {
        if (!group.pass(pool)) {
          awaitWork(group, pool);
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
  private void awaitWork(BlockGroup group, BufferPool pool) {
    long since = System.nanoTime();
    boolean counted = false;
    while (!over && !group.pass(pool)) {
      long waited = System.nanoTime() - since;
      if (waited < SPIN_NANOS) {
        Thread.onSpinWait();
      } else if (waited < YIELD_NANOS) {
        Thread.yield();
      } else {
        int idleThreads = counted ? idle.get() : idle.incrementAndGet();
        counted = true;
        if (idleThreads == groups.size() || mustEnd()) {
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
    closed = true;
    starts.forEach(Semaphore::release);
  }
}
