package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;

/** Shows a stream as a waveform, zero beyond its ends, to a reader that looks back only so far. */
final class SlidingWindow implements Waveform {
  private final FiniteSampleReader source;
  private final int history;
  private IqBuffer held = new IqBuffer(1 << 16);
  private long first;
  private int filled;
  private boolean ended;

  /** No call may start more than {@code history} samples before an earlier call's start. */
  SlidingWindow(FiniteSampleReader source, int history) {
    this.source = source;
    this.history = history;
  }

  /** Returns the stream's length, or the largest long until its end has been seen. */
  long length() {
    return ended ? first + filled : Long.MAX_VALUE;
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    if (start < first && first > 0) {
      throw new IllegalStateException("sample " + start + " has left the window");
    }
    while (!ended && first + filled <= start + count) {
      readOn(start - history);
    }
    out.clear(offset, count);
    long from = Math.max(start, first);
    long to = Math.min(start + count, first + filled);
    if (from < to) {
      held.copyTo((int) (from - first), out, offset + (int) (from - start), (int) (to - from));
    }
  }

  private void readOn(long keepFrom) {
    int dropped = (int) Math.max(0, Math.min(filled, keepFrom - first));
    filled -= dropped;
    first += dropped;
    IqBuffer next = filled > held.length() * 3L / 4 ? new IqBuffer(filled * 3 / 2) : held;
    held.copyTo(dropped, next, 0, filled);
    held = next;
    int room = held.length() - filled;
    int read = source.read(held, filled, room);
    filled += read;
    ended = read < room;
  }
}
