package dev.lockstep.flowgraph;

import java.util.ArrayList;
import java.util.List;

/**
 * One thread's arrays that no stream is using. The last one given back is the first lent, so a
 * chain of any length works in the same two or three, which stay in the core's cache.
 */
final class BufferPool {
  /** Arrays drift between threads with the streams that hold them, so a surplus is dropped. */
  private static final int MAX_BUFFERS = 32;

  /** An array, with what a stream needs to know to borrow it. */
  record PooledBuffer<B>(StreamType<B> type, int length, B items) {}

  private final List<PooledBuffer<?>> stack = new ArrayList<>(MAX_BUFFERS);

  @SuppressWarnings("unchecked") // Equal stream types have the same buffer class.
  <B> PooledBuffer<B> take(StreamType<B> type, int length) {
    for (int index = stack.size() - 1; index >= 0; index--) {
      PooledBuffer<?> pooled = stack.get(index);
      if (pooled.length == length && pooled.type.equals(type)) {
        return (PooledBuffer<B>) stack.remove(index);
      }
    }
    return new PooledBuffer<>(type, length, type.allocate(length));
  }

  void release(PooledBuffer<?> pooled) {
    if (stack.size() == MAX_BUFFERS) {
      stack.remove(0);
    }
    stack.add(pooled);
  }
}
