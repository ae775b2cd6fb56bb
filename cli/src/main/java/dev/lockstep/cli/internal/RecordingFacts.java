package dev.lockstep.cli.internal;

import dev.lockstep.cli.internal.page.Text;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.sdrdriver.recording.Annotation;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.internal.DatatypeNames;
import dev.lockstep.sdrdriver.recording.internal.Diagnostics;
import dev.lockstep.sdrdriver.recording.internal.Diagnostics.Value;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import dev.lockstep.sdrdriver.recording.internal.PowerSum;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What {@code info} and {@code analyze} both say of a recording that they have read. */
record RecordingFacts(FrameReader reader, PowerSum powerSum) {
  private static final int MAX_TEXT = 400;

  static double decibels(double power) {
    return 10 * Math.log10(power);
  }

  /** Returns an annotation's label and comment as one line. */
  static String caption(Annotation note) {
    String label = Objects.requireNonNullElse(note.label(), "");
    String comment = Objects.requireNonNullElse(note.comment(), "");
    String both = label + (label.isEmpty() || comment.isEmpty() ? "" : ": ") + comment;
    return Diagnostics.printable(both, MAX_TEXT);
  }

  Map<String, @Nullable Object> json() {
    Metadata metadata = reader.metadata();
    Diagnostics diagnostics = reader.diagnostics();
    Map<String, @Nullable Object> sources = new LinkedHashMap<>();
    sources.put("datatype", diagnostics.origin(Value.DATATYPE));
    sources.put("sample_rate", diagnostics.origin(Value.SAMPLE_RATE));
    sources.put("center_frequency", diagnostics.origin(Value.FREQUENCY));
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("version", 1);
    json.put("file", diagnostics.name());
    json.put("container", reader.container());
    json.put("datatype", reader.datatype().toString());
    json.put("sample_rate", metadata.sampleRateHz());
    json.put("center_frequency", metadata.frequencyHz());
    json.put("channels", reader.channels());
    json.put("samples", powerSum.samples());
    json.put("duration", seconds());
    json.put("mean_power_dbfs", decibels(powerSum.meanPower()));
    json.put("non_finite_samples", powerSum.notFinite());
    json.put("datetime", time());
    json.put("description", metadata.description());
    json.put("captures", metadata.captures().size());
    json.put("annotations", metadata.annotations().size());
    json.put("checksum_matches", reader.checksumMatches());
    json.put("sources", sources);
    json.put("warnings", diagnostics.warnings());
    return json;
  }

  Map<String, String> text() {
    Metadata metadata = reader.metadata();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Format", reader.container());
    String common = DatatypeNames.common(reader.datatype());
    String sigmf = reader.datatype().toString();
    facts.put(
        "Datatype",
        sigmf + (common.equals(sigmf) ? "" : " (" + common + ")") + from(Value.DATATYPE));
    facts.put(
        "Sample rate", hertz(Quantity.RATE, metadata.sampleRateHz(), Value.SAMPLE_RATE, "--rate"));
    facts.put(
        "Centre frequency",
        hertz(Quantity.FREQUENCY, metadata.frequencyHz(), Value.FREQUENCY, "--frequency"));
    facts.put("Channels", String.valueOf(reader.channels()));
    double seconds = seconds();
    String duration = seconds < 1 ? Text.quantity(seconds, 6, "s") : Text.fixed(seconds, 3, " s");
    facts.put("Samples", powerSum.samples() + (Double.isNaN(seconds) ? "" : " (" + duration + ")"));
    String power =
        powerSum.meanPower() == 0
            ? "none: every sample is zero"
            : Text.fixed(decibels(powerSum.meanPower()), 3, " dBFS");
    facts.put(
        "Mean power", power + (reader.channels() > 1 ? " in channel " + reader.channel() : ""));
    Instant time = time();
    if (time != null) {
      facts.put("Recorded", time.toString());
    }
    Boolean matches = reader.checksumMatches();
    if (matches != null) {
      facts.put("Checksum", matches ? "matches" : "DOES NOT MATCH");
    }
    if (metadata.captures().size() > 1) {
      facts.put("Captures", String.valueOf(metadata.captures().size()));
    }
    String description = metadata.description();
    if (description != null) {
      facts.put("Description", Diagnostics.printable(description, MAX_TEXT));
    }
    return facts;
  }

  private double seconds() {
    Double rate = reader.metadata().sampleRateHz();
    return rate == null ? Double.NaN : (double) powerSum.samples() / rate;
  }

  private @Nullable Instant time() {
    Metadata metadata = reader.metadata();
    return metadata.captures().isEmpty() ? null : metadata.captures().get(0).time();
  }

  private String hertz(Quantity quantity, @Nullable Double hz, Value value, String option) {
    return hz == null ? "unknown; give it with " + option : quantity.format(hz) + from(value);
  }

  private String from(Value value) {
    String origin = String.valueOf(reader.diagnostics().origin(value));
    return ", from " + Diagnostics.printable(origin, MAX_TEXT);
  }
}
