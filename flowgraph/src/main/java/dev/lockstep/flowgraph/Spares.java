package dev.lockstep.flowgraph;

import java.util.ArrayList;
import java.util.List;

/**
 * One thread's arrays that no stream is using. The last one given back is the first lent, so a
 * chain of any length works in the same two or three, which stay in the core's cache.
 */
final class Spares {
  /** Arrays drift between threads with the streams that hold them, so a surplus is dropped. */
  private static final int MOST = 32;

  /** An array, with what a stream needs to know to borrow it. */
  record Spare<B>(StreamType<B> type, int length, B items) {}

  private final List<Spare<?>> stack = new ArrayList<>(MOST);

  @SuppressWarnings("unchecked") // Equal stream types have the same buffer class.
  <B> Spare<B> take(StreamType<B> type, int length) {
    for (int index = stack.size() - 1; index >= 0; index--) {
      Spare<?> spare = stack.get(index);
      if (spare.length == length && spare.type.equals(type)) {
        return (Spare<B>) stack.remove(index);
      }
    }
    return new Spare<>(type, length, type.allocate(length));
  }

  void giveBack(Spare<?> spare) {
    if (stack.size() == MOST) {
      stack.remove(0);
    }
    stack.add(spare);
  }
}
