package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import java.util.function.LongConsumer;

/** Reads a whole recording to count its samples and measure their power. */
public final class Survey {
  private static final int CHUNK = 1 << 14;

  private Survey() {}

  /** Returns the tally of the reader's channel. {@code progress} is told the samples read. */
  public static Tally of(FrameReader reader, LongConsumer progress) {
    Tally first = ByteSurvey.of(reader, progress);
    if (first.samples() > 0 && first.samples() == reader.length().orElse(-1)) {
      return first;
    }
    CleanReader in =
        new CleanReader(
            reader,
            new Span(first.samples(), Long.MAX_VALUE),
            done -> progress.accept(first.samples() + done));
    IqBuffer chunk = new IqBuffer(CHUNK);
    int read;
    do {
      read = in.read(chunk, 0, CHUNK);
    } while (read > 0);
    Tally tally = first.plus(in.tally());
    tally.warn(reader.findings(), "are left out of the power");
    return tally;
  }
}
