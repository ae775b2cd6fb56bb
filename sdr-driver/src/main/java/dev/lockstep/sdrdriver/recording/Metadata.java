package dev.lockstep.sdrdriver.recording;

import dev.lockstep.sdrdriver.recording.internal.Limits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is known about a recording's samples: {@code Metadata.of(2e6).withFrequency(915e6)}.
 *
 * @param sampleRateHz samples a second in each channel, if known
 * @param description free text, if any
 * @param captures the tunings, in order
 * @param annotations the notes, in order
 * @param fields any other global SigMF fields, as plain JSON values
 */
public record Metadata(
    @Nullable Double sampleRateHz,
    @Nullable String description,
    List<Capture> captures,
    List<Annotation> annotations,
    Map<String, Object> fields) {

  /** Nothing known. */
  public static final Metadata NONE = new Metadata(null, null, List.of(), List.of(), Map.of());

  /** Checks the rate, and sorts the captures and annotations. */
  public Metadata {
    Limits.checkRate(sampleRateHz);
    captures = captures.stream().sorted(Comparator.comparingLong(Capture::sampleStart)).toList();
    annotations =
        annotations.stream().sorted(Comparator.comparingLong(Annotation::sampleStart)).toList();
    fields = Map.copyOf(fields);
  }

  /** Returns metadata with only a sample rate. */
  public static Metadata of(double sampleRateHz) {
    return NONE.withSampleRate(sampleRateHz);
  }

  /** Returns the first capture's centre frequency, if known. */
  public @Nullable Double frequencyHz() {
    return captures.isEmpty() ? null : captures.get(0).frequencyHz();
  }

  /** Returns a copy with this sample rate. */
  public Metadata withSampleRate(double hz) {
    return new Metadata(hz, description, captures, annotations, fields);
  }

  /** Returns a copy in which every capture, and at least one, has this centre frequency. */
  public Metadata withFrequency(double hz) {
    List<Capture> tuned = new ArrayList<>();
    for (Capture capture : captures) {
      tuned.add(new Capture(capture.sampleStart(), hz, capture.time(), capture.fields()));
    }
    return withCaptures(tuned.isEmpty() ? List.of(new Capture(0, hz, null, Map.of())) : tuned);
  }

  /** Returns a copy with this description. */
  public Metadata withDescription(String text) {
    return new Metadata(sampleRateHz, text, captures, annotations, fields);
  }

  /** Returns a copy with these captures. */
  public Metadata withCaptures(List<Capture> list) {
    return new Metadata(sampleRateHz, description, list, annotations, fields);
  }

  /** Returns a copy with these annotations. */
  public Metadata withAnnotations(List<Annotation> list) {
    return new Metadata(sampleRateHz, description, captures, list, fields);
  }

  /** Returns a copy with one more global field, named {@code namespace:name}. */
  public Metadata withField(String name, Object value) {
    Map<String, Object> more = new HashMap<>(fields);
    more.put(name, value);
    return new Metadata(sampleRateHz, description, captures, annotations, more);
  }
}
