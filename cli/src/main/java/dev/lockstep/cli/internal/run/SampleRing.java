package dev.lockstep.cli.internal.run;

import dev.lockstep.dsp.IqBuffer;

/** Passes samples from one thread to one other, with no lock and no allocation. */
final class SampleRing {
  private final IqBuffer ring;
  private volatile long written;
  private volatile long read;

  /** Takes a stretch of samples that is only valid during the call. */
  interface Reader {
    void accept(IqBuffer samples, int offset, int count);
  }

  SampleRing(int capacity) {
    ring = new IqBuffer(capacity);
  }

  /** Copies in as many of the samples as fit, and returns how many that was. */
  int offer(IqBuffer samples, int offset, int count) {
    long position = written;
    int taken = (int) Math.min(count, ring.length() - (position - read));
    int at = (int) (position % ring.length());
    int first = Math.min(taken, ring.length() - at);
    samples.copyTo(offset, ring, at, first);
    samples.copyTo(offset + first, ring, 0, taken - first);
    written = position + taken;
    return taken;
  }

  /** Hands the oldest samples to the reader, at most {@code limit}, and returns how many. */
  int drain(int limit, Reader reader) {
    long position = read;
    int at = (int) (position % ring.length());
    int count = (int) Math.min(Math.min(limit, ring.length() - at), written - position);
    if (count > 0) {
      reader.accept(ring, at, count);
      read = position + count;
    }
    return count;
  }

  /** Returns how many samples have ever been taken in. */
  long written() {
    return written;
  }
}
