package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import org.jspecify.annotations.Nullable;

/**
 * Plays a file in a graph's small chunks from few large reads, since a system call costs more than
 * decoding a chunk. A short file that repeats is read once.
 */
final class ReadAhead {
  private static final int WINDOW_BYTES = 128 << 10;
  private static final int MOST_KEPT_BYTES = 16 << 20;

  private final FrameReader reader;
  private final @Nullable SampleFormat format;

  private final boolean keepsAll;
  private byte[] window;
  private @Nullable IqBuffer planes;
  private int filled;
  private int taken;

  ReadAhead(FrameReader reader, boolean repeats) {
    this.reader = reader;
    format = reader.codec().kernel();
    long bytes = reader.length().orElse(MOST_KEPT_BYTES + 1) * reader.codec().frameBytes();
    keepsAll = format != null && repeats && bytes <= MOST_KEPT_BYTES;
    window = new byte[format == null ? 0 : keepsAll ? (int) bytes : WINDOW_BYTES];
  }

  /** Writes up to {@code count} samples and returns how many, which is 0 only at the end. */
  int read(IqBuffer target, int offset, int count) {
    if (format == null) {
      return reader.read(target, offset, count);
    }
    if (taken == filled && (!keepsAll || filled == 0)) {
      filled = reader.readBytes(window, window.length / format.bytesPerSample());
      taken = 0;
    }
    int run = Math.min(count, filled - taken);
    if (planes == null) {
      format.decode(window, taken * format.bytesPerSample(), target, offset, run);
    } else {
      planes.copyTo(taken, target, offset, run);
    }
    taken += run;
    return run;
  }

  /** Goes back to the start, from the end. */
  void rewind() {
    if (keepsAll) {
      taken = 0;
      // Floats take no more room decoded, and copying them is faster than parting I from Q.
      if (format == SampleFormat.CF32 && planes == null) {
        planes = new IqBuffer(filled);
        format.decode(window, 0, planes, 0, filled);
        window = new byte[0];
      }
    } else {
      reader.seek(0);
    }
  }
}
