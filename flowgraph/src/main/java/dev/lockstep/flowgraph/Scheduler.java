package dev.lockstep.flowgraph;

import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Advances a started graph. Whatever concerns the whole graph happens here, on one thread. */
final class Scheduler {
  private static final long FIRST_SLICE_NANOS = 10_000_000;
  private static final long LONGEST_SLICE_NANOS = 100_000_000;
  private static final long TRIAL_NANOS = 20_000_000;
  private static final long BACKLOG_NANOS = 500_000;
  private static final long MIN_BACKOFF_NANOS = 20_000;
  private static final long MAX_BACKOFF_NANOS = 500_000;

  /** Bounds the draining after a stop, for a cycle that feeds itself. */
  private static final long DRAIN_NANOS = 2_000_000_000;

  private final List<BlockNode> order;
  private final BlockNode[] nodes;
  private final BlockGroup whole;
  private final DeadlockDetector deadlocks;
  private final BooleanSupplier interrupted;
  private final BufferPool pool = new BufferPool();
  private int finished;

  /** Takes the blocks in running order, and the test for whether to return early. */
  Scheduler(List<BlockNode> order, BooleanSupplier interrupted) {
    this.order = order;
    this.nodes = order.toArray(new BlockNode[0]);
    this.whole = new BlockGroup(nodes);
    this.deadlocks = new DeadlockDetector(nodes);
    this.interrupted = interrupted;
  }

  boolean done() {
    return finished == nodes.length;
  }

  /** Works on this thread until nothing can advance, and returns whether anything did. */
  boolean step() {
    boolean advanced = false;
    while (!done() && !interrupted.getAsBoolean()) {
      if (!pass() && !deadlocks.resolve()) {
        break;
      }
      advanced = true;
    }
    return advanced;
  }

  /** Works until the graph ends or is interrupted, sharing it out anew after each time slice. */
  void run(int threads, boolean useAll, double pingPongFromRate) {
    Partitioner partitioner = new Partitioner(nodes);
    partitioner.rebalance(useAll ? threads : 1, useAll, 0);
    List<BlockGroup> groups = partitioner.groups();
    PingPongSchedule pingPong = partitioner.pingPong(groups, pingPongFromRate);
    ThreadingTuner tuner = new ThreadingTuner();
    long usualSliceNanos = FIRST_SLICE_NANOS;
    long sliceNanos = usualSliceNanos;
    long moved = itemsMoved();
    long began = System.nanoTime();
    long backoffNanos = MIN_BACKOFF_NANOS;
    boolean settling = false;
    try (WorkerPool workers = new WorkerPool(pool, interrupted)) {
      while (!done() && !interrupted.getAsBoolean()) {
        if (groups.size() > 1) {
          workers.work(groups, pingPong, began + sliceNanos);
          whole.clearBacklog(pool, System.nanoTime() + BACKLOG_NANOS);
          finishUnneeded();
        }
        int before = finished;
        boolean advanced = pass();
        long elapsed = System.nanoTime() - began;
        if (finished == before && (!advanced || elapsed > sliceNanos)) {
          advanced |= deadlocks.resolve();
        }
        if (advanced) {
          backoffNanos = MIN_BACKOFF_NANOS;
        } else if (!done()) {
          LockSupport.parkNanos(backoffNanos);
          backoffNanos = Math.min(2 * backoffNanos, MAX_BACKOFF_NANOS);
        }
        if (elapsed > sliceNanos) {
          if (!settling) {
            tuner.record((double) (itemsMoved() - moved) / (double) elapsed);
          }
          // A first time slice on several threads wakes them and finds the cut, so the second is
          // judged.
          settling = !settling && tuner.trying() && tuner.useThreads();
          moved = itemsMoved();
          int allowed = useAll || tuner.useThreads() ? threads : 1;
          groups = partitioner.rebalance(allowed, useAll, elapsed) ? partitioner.groups() : groups;
          pingPong = partitioner.pingPong(groups, pingPongFromRate);
          usualSliceNanos = Math.min(usualSliceNanos * 3 / 2, LONGEST_SLICE_NANOS);
          sliceNanos = tuner.trying() ? Math.min(usualSliceNanos, TRIAL_NANOS) : usualSliceNanos;
          began = System.nanoTime();
        }
      }
    }
  }

  /** Ends the sources, lets what they have produced reach the sinks, and ends the rest. */
  void drain() {
    order.stream().filter(node -> node.root).forEach(BlockNode::finish);
    long deadline = System.nanoTime() + DRAIN_NANOS;
    boolean advancing = true;
    while (advancing && System.nanoTime() - deadline < 0) {
      advancing = whole.pass(pool);
    }
    order.forEach(BlockNode::finish);
    finished = nodes.length;
  }

  private long itemsMoved() {
    long items = 0;
    for (BlockNode node : nodes) {
      items += node.items();
    }
    return items;
  }

  private boolean pass() {
    boolean advanced = whole.pass(pool);
    if (whole.sawEnd) {
      whole.sawEnd = false;
      finishUnneeded();
    }
    return advanced;
  }

  /** Ends the blocks whose output nothing wants any more. */
  private void finishUnneeded() {
    int count = 0;
    for (BlockNode node : nodes) {
      count += node.finished ? 1 : 0;
    }
    if (count != finished) {
      Set<BlockNode> needed = Topology.needed(order);
      order.stream().filter(node -> !needed.contains(node)).forEach(BlockNode::finish);
      finished = (int) order.stream().filter(node -> node.finished).count();
    }
  }
}
