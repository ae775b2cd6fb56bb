package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.Annotation;
import dev.lockstep.sdrdriver.recording.Capture;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import dev.lockstep.sdrdriver.recording.Metadata;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Writes metadata that passes SigMF's schema, however loosely the source's was written. */
final class SigmfOutput {
  private static final String VERSION = "1.2.5";
  private static final String NAMESPACE = "lockstep";
  private static final String EXTENSIONS = "core:extensions";

  /** Fields that describe the bytes, or that {@link Metadata} holds, so only we write them. */
  private static final Set<String> OWN =
      Set.of(
          "datatype",
          "version",
          "num_channels",
          "sha512",
          "dataset",
          "trailing_bytes",
          "header_bytes",
          "metadata_only",
          "sample_start",
          "sample_count",
          "sample_rate",
          "frequency",
          "datetime",
          "collection");

  private static final Set<String> TEXT =
      Set.of(
          "author",
          "data_doi",
          "meta_doi",
          "description",
          "hw",
          "license",
          "recorder",
          "label",
          "comment",
          "generator",
          "uuid");

  private SigmfOutput() {}

  static void check(Path path, Metadata metadata) {
    Double rate = metadata.sampleRateHz();
    if (rate != null && rate < 1) {
      throw new BadInputException(
          path + ": SigMF needs a rate of 1 sample a second or more. Write a headerless file.");
    }
  }

  static byte[] json(OutputPlan plan, Metadata metadata, @Nullable String sha512) {
    Map<String, Object> global = new LinkedHashMap<>();
    global.put("core:datatype", plan.datatype().toString());
    global.put("core:version", VERSION);
    put(global, "core:sample_rate", metadata.sampleRateHz());
    put(global, "core:num_channels", plan.channels() == 1 ? null : plan.channels());
    put(global, "core:description", metadata.description());
    put(global, "core:sha512", sha512);
    passOn(metadata.fields(), global);
    global.putIfAbsent("core:recorder", "Lockstep");
    if (plan.datatype().encoding() == Encoding.I32 && SigmfMetadata.isFromSdrangel(metadata)) {
      global.put(SigmfMetadata.RX_BITS, 32);
    }
    if (global.keySet().stream().anyMatch(key -> key.startsWith(NAMESPACE + ":"))) {
      List<Object> declared = extensions(global.getOrDefault(EXTENSIONS, List.of()));
      if (declared.stream()
          .noneMatch(e -> e instanceof Map<?, ?> m && NAMESPACE.equals(m.get("name")))) {
        declared.add(extension(NAMESPACE, "1.0.0", true));
      }
      global.put(EXTENSIONS, declared);
    }
    long last =
        LongStream.concat(
                metadata.captures().stream().mapToLong(Capture::sampleStart),
                metadata.annotations().stream().mapToLong(Annotation::sampleStart))
            .max()
            .orElse(0);
    // An offset that would push an index past what can be read back is left out.
    global.computeIfPresent(
        SigmfMetadata.OFFSET,
        (key, value) -> value instanceof Long n && n + last <= SigmfFields.MAX_COUNT ? n : null);
    long offset = global.get(SigmfMetadata.OFFSET) instanceof Long n ? n : 0;
    List<Object> captures = new ArrayList<>();
    for (Capture capture : metadata.captures()) {
      Map<String, Object> entry = startingAt(offset + capture.sampleStart());
      put(entry, "core:frequency", capture.frequencyHz());
      put(entry, "core:datetime", capture.time());
      passOn(capture.fields(), entry);
      captures.add(entry);
    }
    List<Object> annotations = new ArrayList<>();
    for (Annotation note : metadata.annotations()) {
      Map<String, Object> entry = startingAt(offset + note.sampleStart());
      put(entry, "core:sample_count", note.sampleCount());
      put(entry, "core:label", note.label());
      put(entry, "core:comment", note.comment());
      passOn(note.fields(), entry);
      annotations.add(entry);
    }
    Map<String, Object> root = new LinkedHashMap<>();
    root.put("global", global);
    root.put("captures", captures.isEmpty() ? List.of(startingAt(offset)) : captures);
    root.put("annotations", annotations);
    return SigmfJson.toBytes(root);
  }

  private static Map<String, Object> startingAt(long sample) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put(SigmfMetadata.START, sample);
    return entry;
  }

  private static void put(Map<String, Object> target, String key, @Nullable Object value) {
    if (value != null) {
      target.putIfAbsent(key, value);
    }
  }

  private static void passOn(Map<String, Object> fields, Map<String, Object> target) {
    new TreeMap<>(fields).forEach((key, value) -> put(target, key, conforming(key, value)));
  }

  /** Returns a field's value in the form that the schema wants, or null if it has none. */
  private static @Nullable Object conforming(String key, Object value) {
    if (!key.startsWith("core:")) {
      return value;
    }
    String name = key.substring("core:".length());
    if (OWN.contains(name)) {
      return null;
    }
    if (TEXT.contains(name)) {
      return value.toString();
    }
    return switch (key) {
      case SigmfMetadata.OFFSET, SigmfMetadata.GLOBAL_INDEX -> SigmfFields.whole(value);
      case "core:freq_lower_edge", "core:freq_upper_edge" ->
          value instanceof Number n && Limits.isFrequency(n.doubleValue()) ? value : null;
      case "core:geolocation" -> isPoint(value) ? value : null;
      case EXTENSIONS -> extensions(value);
      default -> value;
    };
  }

  private static boolean isPoint(Object value) {
    return value instanceof Map<?, ?> point
        && "Point".equals(point.get("type"))
        && areNumbers(point.get("coordinates"), 2, 3)
        && (!point.containsKey("bbox") || areNumbers(point.get("bbox"), 4, 6));
  }

  private static boolean areNumbers(@Nullable Object value, int fewest, int most) {
    return value instanceof List<?> list
        && list.size() >= fewest
        && list.size() <= most
        && list.stream().allMatch(v -> v instanceof Number n && Double.isFinite(n.doubleValue()));
  }

  /** Before version 1.0 this was an object from each name to a version or "optional". */
  private static List<Object> extensions(Object value) {
    List<Object> extensions = new ArrayList<>();
    if (value instanceof Map<?, ?> old) {
      old.forEach(
          (name, version) -> {
            boolean optional = "optional".equals(version);
            extensions.add(extension(name, optional ? null : version, optional));
          });
    } else if (value instanceof List<?> list) {
      for (Object item : list) {
        if (item instanceof Map<?, ?> entry && entry.get("name") != null) {
          boolean optional = !Objects.equals(entry.get("optional"), false);
          extensions.add(extension(entry.get("name"), entry.get("version"), optional));
        }
      }
    }
    return extensions;
  }

  private static Object extension(
      @Nullable Object name, @Nullable Object version, boolean optional) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("name", String.valueOf(name));
    entry.put("version", Objects.toString(version, "0.0.0"));
    entry.put("optional", optional);
    return entry;
  }
}
