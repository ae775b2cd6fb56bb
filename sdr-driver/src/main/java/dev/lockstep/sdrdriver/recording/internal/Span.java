package dev.lockstep.sdrdriver.recording.internal;

/** At most {@code count} samples from {@code start} on. */
public record Span(long start, long count) {
  /** Every sample. */
  public static final Span ALL = new Span(0, Long.MAX_VALUE);

  /** Moves the reader to the start, and returns the number of samples, or −1 for a pipe. */
  long enter(FrameReader reader) {
    long length = reader.length().orElse(-1);
    if (start > 0 && length >= 0 && start >= length) {
      throw reader
          .diagnostics()
          .refuse("it has " + length + " samples, so none start at " + start + ". Lower --start.");
    }
    reader.seek(start);
    return length < 0 ? -1 : Math.min(count, length - start);
  }
}
