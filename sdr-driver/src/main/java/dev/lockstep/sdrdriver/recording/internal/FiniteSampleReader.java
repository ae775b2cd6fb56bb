package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.function.LongConsumer;

/** Reads a span for arithmetic: a NaN or infinite sample is counted, and becomes zero. */
public final class FiniteSampleReader {
  private final FrameReader reader;
  private final Span span;
  private final long length;
  private final LongConsumer progress;
  private long done;
  private long notFinite;
  private double energy;

  /** Starts at the span's first sample. {@code progress} is told how many have been read. */
  public FiniteSampleReader(FrameReader reader, Span span, LongConsumer progress) {
    this.reader = reader;
    this.span = span;
    this.progress = progress;
    length = span.enter(reader);
  }

  /** Returns the number of samples in the span, or −1 for a pipe. */
  public long length() {
    return length;
  }

  /** Reads the next samples, and returns how many: {@code count} until the end. */
  public int read(IqBuffer target, int offset, int count) {
    int read = reader.read(target, offset, (int) Math.min(count, span.count() - done));
    double added = Samples.energy(target, offset, read);
    if (!Double.isFinite(added)) {
      for (int n = offset; n < offset + read; n++) {
        if (!Float.isFinite(target.i()[n]) || !Float.isFinite(target.q()[n])) {
          target.clear(n, 1);
          notFinite++;
        }
      }
      added = Samples.energy(target, offset, read);
    }
    energy += added;
    done += read;
    progress.accept(done);
    return read;
  }

  /** Returns the power sum of the samples read so far. */
  public PowerSum powerSum() {
    return new PowerSum(done, notFinite, energy);
  }
}
