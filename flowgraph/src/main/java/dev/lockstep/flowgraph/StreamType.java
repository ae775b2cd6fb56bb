package dev.lockstep.flowgraph;

import dev.lockstep.dsp.IqBuffer;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a stream carries.
 *
 * @param <B> the buffer that holds a run of its items
 */
public final class StreamType<B> {
  /** Planar complex samples. */
  public static final StreamType<IqBuffer> COMPLEX = new StreamType<>("complex", IqBuffer::new);

  /** Real samples. */
  public static final StreamType<float[]> REAL = new StreamType<>("real", float[]::new);

  /** Bytes: bits, symbols or packed samples. */
  public static final StreamType<byte[]> BYTE = new StreamType<>("byte", byte[]::new);

  private final String name;
  private final IntFunction<B> allocator;
  private final Class<?> bufferClass;

  private StreamType(String name, IntFunction<B> allocator) {
    this.name = name;
    this.allocator = allocator;
    this.bufferClass = allocator.apply(0).getClass();
  }

  /** Returns the type of a stream of objects, which must not change once they are produced. */
  @SuppressWarnings("unchecked") // Array.newInstance makes a T[] for every class but a primitive.
  public static <T> StreamType<T[]> objects(Class<T> itemClass) {
    if (itemClass.isPrimitive()) {
      throw new IllegalArgumentException("a stream of objects cannot hold " + itemClass);
    }
    return new StreamType<>(
        itemClass.getSimpleName(), length -> (T[]) Array.newInstance(itemClass, length));
  }

  /** Returns a new buffer of zeros, or of nulls for objects. */
  public B allocate(int length) {
    return allocator.apply(length);
  }

  /** Returns how many items a buffer holds. */
  public int length(B buffer) {
    return buffer instanceof IqBuffer samples ? samples.length() : Array.getLength(buffer);
  }

  /** Copies items between buffers, or within one. */
  public void copy(B source, int from, B target, int to, int count) {
    if (source instanceof IqBuffer samples) {
      samples.copyTo(from, (IqBuffer) target, to, count);
    } else {
      System.arraycopy(source, from, target, to, count);
    }
  }

  /** Sets items to zero, or to null for objects. */
  public void clear(B buffer, int offset, int count) {
    if (buffer instanceof IqBuffer samples) {
      samples.clear(offset, count);
    } else if (buffer instanceof float[] values) {
      Arrays.fill(values, offset, offset + count, 0f);
    } else if (buffer instanceof byte[] bytes) {
      Arrays.fill(bytes, offset, offset + count, (byte) 0);
    } else {
      Arrays.fill((Object[]) buffer, offset, offset + count, null);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StreamType<?> type && bufferClass.equals(type.bufferClass);
  }

  @Override
  public int hashCode() {
    return bufferClass.hashCode();
  }

  /** Returns {@code complex}, {@code real}, {@code byte} or the name of the objects' class. */
  @Override
  public String toString() {
    return name;
  }
}
