package dev.lockstep.sdrdriver.recording;

import dev.lockstep.sdrdriver.recording.internal.Limits;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A note on a stretch of a recording.
 *
 * @param sampleStart the first sample, counted from the start of the file
 * @param sampleCount the length, or null for the rest of the capture
 * @param label a short name
 * @param comment a longer text
 * @param fields any other SigMF fields, such as {@code core:freq_lower_edge}, as plain JSON values
 */
public record Annotation(
    long sampleStart,
    @Nullable Long sampleCount,
    @Nullable String label,
    @Nullable String comment,
    Map<String, Object> fields) {

  /** Checks the ranges and copies the fields. */
  public Annotation {
    Limits.checkIndex(sampleStart);
    Limits.checkIndex(sampleCount == null ? 0 : sampleCount);
    fields = Map.copyOf(fields);
  }

  /** Labels {@code sampleCount} samples. */
  public static Annotation of(long sampleStart, long sampleCount, String label) {
    return new Annotation(sampleStart, sampleCount, label, null, Map.of());
  }
}
