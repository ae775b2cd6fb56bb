package dev.lockstep.sdrdriver.internal;

import com.sun.jna.Pointer;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import java.util.Arrays;

/**
 * The latest samples of a stream, by their index in it, kept in the radio's own format so that the
 * native side only copies. Its user publishes the indices that are safe to touch.
 */
public final class SampleRing {
  private final SampleFormat format;
  private final int width;
  private final int capacity;
  private final byte[] bytes;

  /** Takes the capacity in samples. */
  public SampleRing(SampleFormat format, int capacity) {
    this.format = format;
    this.capacity = capacity;
    width = format.bytesPerSample();
    bytes = new byte[Math.multiplyExact(capacity, width)];
  }

  /** Returns how many samples it holds. */
  public int capacity() {
    return capacity;
  }

  /** Encodes samples into the ring. */
  public void put(long index, IqBuffer from, int offset, int count) {
    for (int done = 0; done < count; ) {
      int at = (int) ((index + done) % capacity);
      int run = Math.min(count - done, capacity - at);
      format.encode(from, offset + done, bytes, at * width, run);
      done += run;
    }
  }

  /** Takes at most the capacity. */
  public void put(long index, Pointer from, int count) {
    int at = (int) (index % capacity);
    int run = Math.min(count, capacity - at);
    from.read(0, bytes, at * width, run * width);
    from.read((long) run * width, bytes, 0, (count - run) * width);
  }

  /** Writes silence, at most the capacity. */
  public void clear(long index, int count) {
    int at = (int) (index % capacity);
    int run = Math.min(count, capacity - at);
    Arrays.fill(bytes, at * width, (at + run) * width, (byte) 0);
    Arrays.fill(bytes, 0, (count - run) * width, (byte) 0);
  }

  /** Gives at most the capacity. */
  public void get(long index, IqBuffer to, int offset, int count) {
    int at = (int) (index % capacity);
    int run = Math.min(count, capacity - at);
    format.decode(bytes, at * width, to, offset, run);
    format.decode(bytes, 0, to, offset + run, count - run);
  }

  /** Gives at most the capacity. */
  public void get(long index, Pointer to, int count) {
    int at = (int) (index % capacity);
    int run = Math.min(count, capacity - at);
    to.write(0, bytes, at * width, run * width);
    to.write((long) run * width, bytes, 0, (count - run) * width);
  }
}
