package dev.lockstep.flowgraph;

/**
 * A copy of some consecutive items of a running stream, from {@link Flowgraph#probe}. The writer
 * fills it once and never waits for it, so a probe that nobody reads costs nothing more. Safe from
 * any thread.
 *
 * @param <B> the stream's buffer, as in {@link StreamType}
 */
public final class Probe<B> {
  private final StreamType<B> type;
  private final B copy;
  private final int capacity;
  private volatile long start;
  private volatile int filled;

  Probe(StreamType<B> type, int capacity) {
    this.type = type;
    this.copy = type.allocate(capacity);
    this.capacity = capacity;
  }

  /** Returns whether all the items that were asked for have come. */
  public boolean isFull() {
    return filled == capacity;
  }

  /** Returns how many items have come. */
  public int count() {
    return filled;
  }

  /** Returns the first item's index in the stream, once it has come. */
  public long start() {
    return start;
  }

  /** Returns the items that have come, in a new buffer. */
  public B items() {
    int count = filled;
    B items = type.allocate(count);
    type.copy(copy, 0, items, 0, count);
    return items;
  }

  /** Takes what fits of the last {@code count} items that {@code output} has produced. */
  void take(Output<B> output, int count) {
    int before = filled;
    if (before < capacity && count > 0) {
      if (before == 0) {
        start = output.position - count;
      }
      int taken = Math.min(count, capacity - before);
      type.copy(output.buffer, output.offset - count, copy, before, taken);
      filled = before + taken;
    }
  }
}
