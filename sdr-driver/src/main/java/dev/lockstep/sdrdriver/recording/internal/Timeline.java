package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Annotation;
import dev.lockstep.sdrdriver.recording.Capture;
import dev.lockstep.sdrdriver.recording.Metadata;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps captures and annotations on the same samples when a recording is edited. */
public final class Timeline {
  private Timeline() {}

  /** Returns the metadata of {@code count} samples from {@code start} on. */
  public static Metadata trim(Metadata metadata, long start, long count) {
    long end = start + Math.min(count, Input.UNBOUNDED);
    List<Capture> captures = new ArrayList<>();
    for (Capture capture : metadata.captures()) {
      if (capture.sampleStart() <= start) {
        captures.clear();
        captures.add(advance(capture, start - capture.sampleStart(), metadata));
      } else if (capture.sampleStart() < end) {
        captures.add(at(capture, capture.sampleStart() - start, capture.fields()));
      }
    }
    List<Annotation> annotations = new ArrayList<>();
    for (Annotation note : metadata.annotations()) {
      Long length = note.sampleCount();
      long first = Math.max(note.sampleStart(), start);
      long last =
          Math.min(
              end,
              length == null
                  ? captureEnd(metadata, note)
                  : note.sampleStart() + Math.min(length, end));
      if (first < last || (first == note.sampleStart() && first < end)) {
        annotations.add(
            at(note, first - start, length == null ? null : Long.valueOf(last - first)));
      }
    }
    Map<String, Object> fields = plus(metadata.fields(), SigmfMetadata.OFFSET, start);
    return new Metadata(
        metadata.sampleRateHz(), metadata.description(), captures, annotations, fields);
  }

  /** Returns the metadata after the signal {@code offsetHz} from the centre is moved to it. */
  static Metadata retune(Metadata metadata, double offsetHz) {
    List<Capture> captures = new ArrayList<>();
    for (Capture c : metadata.captures()) {
      Double hz = c.frequencyHz() == null ? null : c.frequencyHz() + offsetHz;
      captures.add(new Capture(c.sampleStart(), hz, c.time(), c.fields()));
    }
    if (metadata.frequencyHz() != null) {
      return metadata.withCaptures(captures);
    }
    // With no centre frequency, an annotation's edges are at baseband and move with the signal.
    List<Annotation> annotations = new ArrayList<>();
    for (Annotation a : metadata.annotations()) {
      Map<String, Object> fields = new HashMap<>(a.fields());
      for (String edge : List.of("core:freq_lower_edge", "core:freq_upper_edge")) {
        fields.computeIfPresent(
            edge, (k, v) -> v instanceof Number n ? n.doubleValue() - offsetHz : v);
      }
      annotations.add(
          new Annotation(a.sampleStart(), a.sampleCount(), a.label(), a.comment(), fields));
    }
    return metadata.withCaptures(captures).withAnnotations(annotations);
  }

  /** Returns the metadata at a new rate, {@code ratio} times the old. */
  static Metadata resample(Metadata metadata, double rateHz, double ratio) {
    List<Capture> captures = new ArrayList<>();
    for (Capture capture : metadata.captures()) {
      Map<String, Object> fields = new HashMap<>(capture.fields());
      fields.computeIfPresent(SigmfMetadata.GLOBAL_INDEX, (key, index) -> scaled(index, ratio));
      captures.add(at(capture, scale(capture.sampleStart(), ratio), fields));
    }
    List<Annotation> annotations = new ArrayList<>();
    for (Annotation note : metadata.annotations()) {
      Long count = note.sampleCount();
      long first = scale(note.sampleStart(), ratio);
      Long length =
          count == null ? null : Long.valueOf(scale(note.sampleStart() + count, ratio) - first);
      annotations.add(at(note, first, length));
    }
    Map<String, Object> fields = new HashMap<>(metadata.fields());
    fields.computeIfPresent(SigmfMetadata.OFFSET, (key, index) -> scaled(index, ratio));
    return new Metadata(rateHz, metadata.description(), captures, annotations, fields);
  }

  /** An annotation with no length lasts to the end of its capture. */
  private static long captureEnd(Metadata metadata, Annotation note) {
    List<Capture> captures = metadata.captures();
    int low = 0;
    for (int high = captures.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (captures.get(middle).sampleStart() > note.sampleStart()) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low < captures.size() ? captures.get(low).sampleStart() : Long.MAX_VALUE;
  }

  private static Capture advance(Capture capture, long samples, Metadata metadata) {
    Instant time = capture.time();
    Double rate = metadata.sampleRateHz();
    if (time != null && samples > 0) {
      time = rate == null ? null : time.plusNanos(Math.round((double) samples / rate * 1e9));
    }
    Map<String, Object> fields = plus(capture.fields(), SigmfMetadata.GLOBAL_INDEX, samples);
    return new Capture(0, capture.frequencyHz(), time, fields);
  }

  private static Capture at(Capture capture, long start, Map<String, Object> fields) {
    return new Capture(start, capture.frequencyHz(), capture.time(), fields);
  }

  private static Annotation at(Annotation note, long start, @Nullable Long count) {
    return new Annotation(start, count, note.label(), note.comment(), note.fields());
  }

  private static Map<String, Object> plus(Map<String, Object> fields, String key, long samples) {
    Map<String, Object> moved = new HashMap<>(fields);
    moved.computeIfPresent(key, (k, v) -> v instanceof Number n ? n.longValue() + samples : v);
    return moved;
  }

  private static Object scaled(Object index, double ratio) {
    return index instanceof Number n ? scale(n.longValue(), ratio) : index;
  }

  private static long scale(long samples, double ratio) {
    return Math.min(Input.UNBOUNDED, Math.round((double) samples * ratio));
  }
}
