package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import java.util.function.LongConsumer;

/** Reads a whole recording to count its samples and measure their power. */
public final class PowerMeter {
  private static final int CHUNK = 1 << 14;

  private PowerMeter() {}

  /** Returns the power sum of the reader's channel. {@code progress} is told the samples read. */
  public static PowerSum of(FrameReader reader, LongConsumer progress) {
    PowerSum first = BytePowerMeter.of(reader, progress);
    if (first.samples() > 0 && first.samples() == reader.length().orElse(-1)) {
      return first;
    }
    FiniteSampleReader in =
        new FiniteSampleReader(
            reader,
            new Span(first.samples(), Long.MAX_VALUE),
            done -> progress.accept(first.samples() + done));
    IqBuffer chunk = new IqBuffer(CHUNK);
    int read;
    do {
      read = in.read(chunk, 0, CHUNK);
    } while (read > 0);
    PowerSum powerSum = first.plus(in.powerSum());
    powerSum.warn(reader.diagnostics(), "are left out of the power");
    return powerSum;
  }
}
