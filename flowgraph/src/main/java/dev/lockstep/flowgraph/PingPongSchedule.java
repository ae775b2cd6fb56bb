package dev.lockstep.flowgraph;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/**
 * Lets two threads swap halves of a graph in rounds, so that no sample moves between cores.
 *
 * <p>In a round the upstream half fills a page of each stream between the halves, while the
 * downstream half reads the page of the round before. The thread that wrote a page then reads it.
 * Only the blocks' state changes core, which on fast streams costs far less than the samples would.
 */
final class PingPongSchedule {
  /** The items a second across the cut from which swapping pays, and rounds stay under 5 ms. */
  static final double FROM_RATE = 50e6;

  private static final int SPINS = 2000;

  /** How long a round may outlast its time slice. */
  private static final long GRACE_NANOS = 10_000_000;

  private final List<BlockGroup> halves;
  private final List<StreamBuffer<?>> crossings;
  private final AtomicInteger arrived = new AtomicInteger();
  private volatile int round;
  private volatile boolean advanced;
  private volatile boolean over;

  PingPongSchedule(List<BlockGroup> halves, List<StreamBuffer<?>> crossings) {
    this.halves = halves;
    this.crossings = crossings;
  }

  /** Starts a time slice, while no thread works. */
  void open() {
    arrived.set(0);
    over = false;
    advanced = true;
    halves.forEach(half -> half.sawEnd = false);
    crossings.forEach(StreamBuffer::beginRounds);
  }

  /** Ends a time slice, while no thread works. */
  void close() {
    crossings.forEach(StreamBuffer::endRounds);
  }

  /** Does one thread's part until the deadline, a block ends or fails, or neither half advances. */
  void work(int thread, BufferPool pool, long deadline, BooleanSupplier interrupted) {
    try {
      while (!over) {
        int now = round;
        boolean upstream = ((thread + now) & 1) == 0;
        BlockGroup half = halves.get(upstream ? 0 : 1);
        boolean moved = false;
        while (!(upstream && moved && pageIsFull()) && half.pass(pool)) {
          moved = true;
          if (half.sawEnd
              || interrupted.getAsBoolean()
              || System.nanoTime() - deadline > GRACE_NANOS) {
            return;
          }
        }
        awaitBarrier(now, moved, deadline);
      }
    } finally {
      over = true;
    }
  }

  /** Going on until it is blocked would leave the upstream half's items in the wrong cache. */
  private boolean pageIsFull() {
    for (int index = 0; index < crossings.size(); index++) {
      if (crossings.get(index).lacksRoom()) {
        return true;
      }
    }
    return false;
  }

  @SuppressWarnings("ThreadPriorityCheck") // Yielding is a courtesy; no result depends on it.
  private void awaitBarrier(int now, boolean moved, long deadline) {
    if (moved) {
      advanced = true;
    }
    if (arrived.incrementAndGet() == 2) {
      arrived.set(0);
      if (!advanced || System.nanoTime() - deadline > 0) {
        over = true;
      }
      advanced = false;
      for (int index = 0; index < crossings.size(); index++) {
        crossings.get(index).turnWritePage();
      }
      round = now + 1;
    }
    for (int spins = 0; round == now && !over; spins++) {
      if (spins < SPINS) {
        Thread.onSpinWait();
      } else {
        Thread.yield();
      }
    }
  }
}
