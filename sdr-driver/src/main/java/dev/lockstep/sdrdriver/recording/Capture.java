package dev.lockstep.sdrdriver.recording;

import dev.lockstep.sdrdriver.recording.internal.Limits;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a recording made with one tuning. It lasts until the next capture.
 *
 * @param sampleStart the first sample, counted from the start of the file
 * @param frequencyHz the centre frequency, if known
 * @param time when the first sample was taken, if known
 * @param fields any other SigMF fields, as plain JSON values
 */
public record Capture(
    long sampleStart,
    @Nullable Double frequencyHz,
    @Nullable Instant time,
    Map<String, Object> fields) {

  /** Checks the ranges and copies the fields. */
  public Capture {
    Limits.checkIndex(sampleStart);
    Limits.checkFrequency(frequencyHz);
    fields = Map.copyOf(fields);
  }
}
