package dev.lockstep.flowgraph;

import org.jspecify.annotations.Nullable;

/**
 * What inputs and outputs share: a window on a stream's buffer, valid for one call of work.
 *
 * @param <B> the buffer, as in {@link StreamType}
 */
public abstract sealed class Port<B> permits Input, Output {
  private final String name;
  private final StreamType<B> type;

  B buffer;
  int offset;
  int window;
  long position;
  int required = 1;
  boolean optional;
  @Nullable BlockNode node;

  /** Whether this port held the block up in its last call. */
  boolean blocked;

  Port(String name, StreamType<B> type) {
    this.name = name;
    this.type = type;
    this.buffer = type.allocate(0);
  }

  /** Returns the port's name. */
  public final String name() {
    return name;
  }

  /** Returns what the port carries. */
  public final StreamType<B> type() {
    return type;
  }

  /** Returns the buffer. It may be another one in the next call of work. */
  public final B buffer() {
    return buffer;
  }

  /** Returns where in the buffer the next item is. */
  public final int offset() {
    return offset;
  }

  /** Returns the index of the next item, counted from the start of the stream. */
  public final long position() {
    return position;
  }

  final void advance(int count) {
    if (count < 0 || count > window) {
      throw new IllegalStateException(
          "moved " + count + " items on " + name + ", which allowed " + window);
    }
    offset += count;
    window -= count;
    position += count;
  }

  /** Shortens the window to end after {@code count} items, rounded up to whole groups. */
  void clip(long count) {
    if (count < window) {
      int group = Math.max(1, required);
      window = (int) Math.min(window, (count + group - 1) / group * group);
    }
  }

  final int checked(String what, long count, int least) {
    if (count < least || count > StreamBuffer.MAX_NEED) {
      throw new BadInputException(
          "%s on port %s is %s items; it must be from %s to %s"
              .formatted(what, name, count, least, StreamBuffer.MAX_NEED));
    }
    return (int) count;
  }

  final BlockNode owner() {
    if (node == null) {
      throw new BadInputException(
          "port " + name + " belongs to no block of this graph; add its block with add()");
    }
    return node;
  }

  /** Returns {@code block.port}, or the port's name alone outside a graph. */
  @Override
  public final String toString() {
    return node == null || node.name.isEmpty() ? name : node.name + "." + name;
  }
}
