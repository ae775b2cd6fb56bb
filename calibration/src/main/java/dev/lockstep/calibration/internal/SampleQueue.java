package dev.lockstep.calibration.internal;

import dev.lockstep.dsp.IqBuffer;
import org.jspecify.annotations.Nullable;

/** The latest samples of a stream, by their index in it. Not thread-safe. */
public final class SampleQueue {
  private final IqBuffer ring;
  private long written;

  /** Makes a queue that holds so many seconds, within 64 Ki and 8 Mi samples. */
  public SampleQueue(double seconds, double rateHz) {
    ring = new IqBuffer((int) Math.max(1 << 16, Math.min(1 << 23, seconds * rateHz)));
  }

  /** Returns how many samples it holds at most. */
  public int capacity() {
    return ring.length();
  }

  /** Returns how many samples have been added. */
  public long written() {
    return written;
  }

  /** Starts the stream afresh. */
  public void reset() {
    written = 0;
  }

  /** Adds samples in place of the oldest; with no buffer, zeros. */
  public void add(@Nullable IqBuffer samples, int offset, int count) {
    for (int done = 0; done < count; ) {
      int at = (int) (written % ring.length());
      int run = Math.min(count - done, ring.length() - at);
      if (samples == null) {
        ring.clear(at, run);
      } else {
        samples.copyTo(offset + done, ring, at, run);
      }
      done += run;
      written += run;
    }
  }

  /** Copies a run of the stream. What it no longer holds, or does not yet, is zero. */
  public void copy(long start, IqBuffer out, int offset, int count) {
    long from = Math.max(start, Math.max(0, written - ring.length()));
    long to = Math.min(start + count, written);
    if (to - from < count) {
      out.clear(offset, count);
    }
    while (from < to) {
      int at = (int) (from % ring.length());
      int run = (int) Math.min(to - from, ring.length() - at);
      ring.copyTo(at, out, offset + (int) (from - start), run);
      from += run;
    }
  }
}
