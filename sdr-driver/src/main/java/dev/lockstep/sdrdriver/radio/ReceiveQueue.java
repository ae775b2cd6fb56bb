package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Pointer;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.internal.SampleRing;
import dev.lockstep.sdrdriver.internal.Wakeup;

/** Holds received samples for a reader that may pause. One thread adds, one reads; no locks. */
@SuppressWarnings("NonAtomicVolatileUpdate") // Each counter has one writer.
final class ReceiveQueue {
  private final SampleRing ring;
  private final Wakeup arrival = new Wakeup(this::added);
  private volatile long added;
  private volatile long read;
  private volatile long overflows;
  private boolean overflowing;

  ReceiveQueue(SampleRing ring) {
    this.ring = ring;
  }

  /** Copies a transfer in, or drops it whole if the reader is too far behind. */
  void add(Pointer transfer, int count) {
    boolean full = added + count - read > ring.capacity();
    if (!full) {
      ring.put(added, transfer, count);
      added += count;
      arrival.signal(added - count, added);
    } else if (!overflowing) {
      overflows++;
    }
    overflowing = full;
  }

  /** Stands silence in for samples that were lost, if there is room for it. */
  void addSilence(long count) {
    if (added + count - read <= ring.capacity()) {
      ring.clear(added, (int) count);
      added += count;
      arrival.signal(added - count, added);
    }
  }

  int read(IqBuffer samples, int offset, int count) {
    int taken = (int) Math.min(count, added - read);
    ring.get(read, samples, offset, taken);
    read += taken;
    return taken;
  }

  private long added() {
    return added;
  }

  long backlog() {
    long taken = read;
    return added - taken;
  }

  void awaitSamples(long timeoutNanos) {
    arrival.await(read + 1, timeoutNanos);
  }

  long overflows() {
    return overflows;
  }
}
