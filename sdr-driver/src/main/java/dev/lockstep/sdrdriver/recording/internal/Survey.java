package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import java.util.function.LongConsumer;

/** Reads a whole recording to count its samples and measure their power. */
public final class Survey {
  private static final int CHUNK = 1 << 14;

  private Survey() {}

  /** Returns the tally of the reader's channel. {@code progress} is told the samples read. */
  public static Tally of(FrameReader reader, LongConsumer progress) {
    CleanReader in = new CleanReader(reader, Span.ALL, progress);
    IqBuffer chunk = new IqBuffer(CHUNK);
    int read;
    do {
      read = in.read(chunk, 0, CHUNK);
    } while (read > 0);
    Tally tally = in.tally();
    tally.warnIfNotFinite(reader.findings(), "are left out of the power");
    return tally;
  }
}
