package dev.lockstep.flowgraph;

/** One thread's share of a graph. Each pass takes a chunk through its blocks back to back. */
final class BlockGroup {
  /** Reading the clock costs as much as a light block, so only one pass in this many is timed. */
  private static final int SAMPLING = 8;

  private static final int FULLY_TIMED_PASSES = 256;

  private final BlockNode[] nodes;
  private long passes;
  private int random = 1;

  /** Whether a block has ended since this was last cleared. */
  boolean sawEnd;

  BlockGroup(BlockNode[] nodes) {
    this.nodes = nodes;
  }

  /** Visits every block once and returns whether anything changed. */
  boolean pass(BufferPool pool) {
    return pass(pool, true);
  }

  /**
   * Moves on what waits between the blocks, until the deadline. A backlog never shrinks while the
   * sources run, and it keeps streams from sharing arrays.
   */
  void clearBacklog(BufferPool pool, long deadline) {
    boolean changed = true;
    while (changed && System.nanoTime() - deadline < 0) {
      changed = pass(pool, false);
    }
  }

  private boolean pass(BufferPool pool, boolean withSources) {
    // A pseudo-random choice, because a fixed stride would beat against a decimation.
    random = random * 1_664_525 + 1_013_904_223;
    int weight = passes++ < FULLY_TIMED_PASSES ? 1 : (random >>> 16) % SAMPLING == 0 ? SAMPLING : 0;
    long time = weight == 0 ? 0 : System.nanoTime();
    boolean changed = false;
    for (BlockNode node : nodes) {
      boolean moved = (withSources || !node.root) && node.visit(pool);
      changed |= moved;
      sawEnd |= moved && node.finished;
      if (weight != 0) {
        long now = System.nanoTime();
        node.busyNanos += moved ? (now - time) * weight : 0;
        time = now;
      }
    }
    return changed;
  }
}
