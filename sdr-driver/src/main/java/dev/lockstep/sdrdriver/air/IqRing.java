package dev.lockstep.sdrdriver.air;

import dev.lockstep.dsp.IqBuffer;

/** The latest samples of a stream, by their index in it. */
final class IqRing {
  private IqBuffer ring;

  IqRing(int capacity) {
    ring = new IqBuffer(capacity);
  }

  int capacity() {
    return ring.length();
  }

  void put(long index, IqBuffer from, int offset, int count) {
    for (int done = 0; done < count; ) {
      int at = (int) ((index + done) % ring.length());
      int run = Math.min(count - done, ring.length() - at);
      from.copyTo(offset + done, ring, at, run);
      done += run;
    }
  }

  void get(long index, IqBuffer to, int offset, int count) {
    for (int done = 0; done < count; ) {
      int at = (int) ((index + done) % ring.length());
      int run = Math.min(count - done, ring.length() - at);
      ring.copyTo(at, to, offset + done, run);
      done += run;
    }
  }

  /** Doubles the capacity, keeping {@code count} samples from {@code index} on. */
  void grow(long index, int count) {
    IqBuffer kept = new IqBuffer(count);
    get(index, kept, 0, count);
    ring = new IqBuffer(2 * ring.length());
    put(index, kept, 0, count);
  }
}
