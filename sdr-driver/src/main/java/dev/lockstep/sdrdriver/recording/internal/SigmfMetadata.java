package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.sdrdriver.recording.Annotation;
import dev.lockstep.sdrdriver.recording.Capture;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.internal.Diagnostics.Value;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A SigMF metadata file, read as leniently as the right samples allow. */
final class SigmfMetadata {
  static final String START = "core:sample_start";
  static final String OFFSET = "core:offset";
  static final String GLOBAL_INDEX = "core:global_index";
  static final String RX_BITS = "sdrangel:rx_bits";

  private final Diagnostics diagnostics;
  private final @Nullable String datatype;
  private final @Nullable String dataset;
  private final @Nullable String sha512;
  private final boolean metadataOnly;
  private final long channels;
  private final long trailingBytes;

  /** The bytes to skip before a sample, by the sample's index. */
  private final NavigableMap<Long, Long> headerBytes = new TreeMap<>();

  private final Metadata metadata;

  SigmfMetadata(Input input, Diagnostics diagnostics) throws IOException {
    this.diagnostics = diagnostics;
    Map<String, Object> root = SigmfJson.parse(input, diagnostics);
    Map<String, Object> fields = SigmfJson.object(root.get("global"));
    if (fields == null) {
      throw diagnostics.refuse("its metadata has no \"global\" object. Check that it is SigMF.");
    }
    SigmfFields global = new SigmfFields(fields, diagnostics);
    datatype = global.text("core:datatype");
    dataset = global.text("core:dataset");
    String digest = global.text("core:sha512");
    sha512 = digest == null || digest.isBlank() ? null : digest.strip();
    metadataOnly = "true".equals(global.text("core:metadata_only"));
    channels = global.count("core:num_channels", 1);
    trailingBytes = global.count("core:trailing_bytes", 0);
    String version = global.text("core:version");
    if (version != null && !version.matches("(?is)v?[01](\\..*)?")) {
      diagnostics.warn(
          "SigMF version " + Diagnostics.quote(version) + " is unknown; it is read as 1.2.");
    }
    Double rate = global.hertz("core:sample_rate", Quantity.RATE, Limits::isRate);
    String description = global.text("core:description");
    List<SigmfFields> captures = entries(root, "captures");
    List<SigmfFields> annotations = entries(root, "annotations");
    long offset = offset(fields, captures, annotations);
    metadata =
        new Metadata(
            rate, description, captures(captures, offset), notes(annotations, offset), fields);
    warnOfBreaks();
  }

  Metadata metadata() {
    return metadata;
  }

  /** Says whether the samples are complex, or returns {@code otherwise} if that is not stated. */
  boolean isComplex(boolean otherwise) {
    Datatype stated = datatype == null ? null : DatatypeNames.find(datatype);
    return stated == null ? otherwise : stated.complex();
  }

  /** Returns the file that {@code core:dataset} names, if any. */
  @Nullable String dataset() {
    return dataset == null || dataset.isEmpty() ? null : dataset;
  }

  /** Returns why there are no samples, given the name of the file that was looked for. */
  String missing(String file) {
    return metadataOnly
        ? "it is metadata only (core:metadata_only), with no samples. Get them from its author."
        : "its samples, " + Diagnostics.quote(file) + ", are missing. Put that file beside it.";
  }

  /** Lays the metadata over the dataset's bytes. */
  Dataset describe(String container, Input input, ReadOptions options) {
    if (channels < 1 || channels > Limits.MAX_CHANNELS) {
      throw diagnostics.refuse(
          "core:num_channels is " + channels + ". It must be 1 to " + Limits.MAX_CHANNELS + ".");
    }
    Codec codec = codec(datatype(options));
    if (metadata.sampleRateHz() != null) {
      diagnostics.from(Value.SAMPLE_RATE, "core:sample_rate");
    }
    if (metadata.frequencyHz() != null) {
      diagnostics.from(Value.FREQUENCY, "core:frequency");
    }
    Extents extents = extents(input.length(), codec.frameBytes());
    long samples = extents.total() / codec.frameBytes();
    if (metadata.captures().stream().anyMatch(capture -> capture.sampleStart() > samples)
        || metadata.annotations().stream()
            .anyMatch(
                a -> a.sampleStart() + Objects.requireNonNullElse(a.sampleCount(), 0L) > samples)) {
      diagnostics.warn("the metadata describes samples past the end, so the data may be cut off.");
    }
    return new Dataset(container, input, extents, codec, metadata, sha512);
  }

  private Datatype datatype(ReadOptions options) {
    Datatype given = options.datatype();
    diagnostics.from(Value.DATATYPE, given == null ? "core:datatype" : Formats.GIVEN);
    Datatype stated = datatype == null ? null : DatatypeNames.find(datatype);
    if (given != null) {
      if (stated != null && !stated.equals(given)) {
        diagnostics.warn(
            "it says that it holds " + stated + ", but is read as " + given + ", as asked.");
      }
      return given;
    }
    if (datatype == null || stated == null) {
      throw diagnostics.refuse(
          "core:datatype "
              + (datatype == null ? "is missing" : Diagnostics.quote(datatype) + " is unknown")
              + ". Correct it, or give the sample type with --format.");
    }
    if (stated.encoding().bytes() > 1 && !datatype.strip().matches("(?i).*[lb]e")) {
      diagnostics.warn("core:datatype gives no byte order, so it is read as " + stated + ".");
    }
    return stated;
  }

  /** SDRangel stores 24-bit samples in 32-bit words without scaling them. */
  private Codec codec(Datatype type) {
    Object stated = metadata.fields().get(RX_BITS);
    Long bits = stated == null ? null : SigmfFields.whole(stated);
    if (type.encoding() != Encoding.I32) {
      return Codec.of(type, (int) channels);
    }
    if (bits == null && isFromSdrangel(metadata)) {
      diagnostics.warn("SDRangel wrote it without " + RX_BITS + ", so 24 bits are assumed.");
      bits = 24L;
    }
    return bits != null && bits >= 8 && bits < 32
        ? Codec.ofLowBits(type, (int) channels, bits.intValue())
        : Codec.of(type, (int) channels);
  }

  static boolean isFromSdrangel(Metadata metadata) {
    Object recorder = metadata.fields().getOrDefault("core:recorder", "");
    return metadata.fields().containsKey(RX_BITS)
        || recorder.toString().toLowerCase(Locale.ROOT).contains("sdrangel");
  }

  private Extents extents(long length, int frameBytes) {
    long end = length - trailingBytes;
    Extents extents = new Extents();
    long position = 0;
    long sample = 0;
    for (Map.Entry<Long, Long> header : headerBytes.entrySet()) {
      long frames = header.getKey() - sample;
      if (position > end || frames > (end - position) / frameBytes) {
        break;
      }
      extents.add(position, frames * frameBytes);
      position += frames * frameBytes + header.getValue();
      sample = header.getKey();
    }
    if (position > end) {
      diagnostics.warn("it ends inside its core:header_bytes or core:trailing_bytes.");
    }
    extents.add(position, end - position);
    return extents;
  }

  private List<SigmfFields> entries(Map<String, Object> root, String key) {
    Object value = root.getOrDefault(key, List.of());
    List<SigmfFields> entries = new ArrayList<>();
    for (Object item : value instanceof List<?> list ? list : List.of(value)) {
      Map<String, Object> fields = SigmfJson.object(item);
      if (fields == null) {
        diagnostics.warn("an entry of \"" + key + "\" is not an object, and is ignored.");
      } else if (!fields.isEmpty()) {
        entries.add(new SigmfFields(fields, diagnostics));
      }
    }
    return entries;
  }

  /** Indices count from core:offset, unless one is below it: then they count from the file. */
  private static long offset(
      Map<String, Object> global, List<SigmfFields> captures, List<SigmfFields> annotations) {
    Long offset = SigmfFields.whole(global.getOrDefault(OFFSET, 0));
    if (offset == null) {
      return 0;
    }
    for (SigmfFields entry : captures.isEmpty() ? annotations : captures) {
      Long start = SigmfFields.whole(entry.rest().getOrDefault(START, offset));
      if (start != null && start < offset) {
        return 0;
      }
    }
    return offset;
  }

  private List<Capture> captures(List<SigmfFields> entries, long offset) {
    List<Capture> captures = new ArrayList<>();
    for (SigmfFields entry : entries) {
      long start = entry.count(START, offset) - offset;
      long header = entry.count("core:header_bytes", 0);
      if (header > 0) {
        headerBytes.merge(start, header, (a, b) -> Math.min(a + b, Input.UNBOUNDED));
      }
      // SDRangel's unofficial length would be wrong after any trim.
      entry.rest().remove("core:length");
      Double frequency = entry.hertz("core:frequency", Quantity.FREQUENCY, Limits::isFrequency);
      captures.add(new Capture(start, frequency, entry.time("core:datetime"), entry.rest()));
    }
    return captures;
  }

  private List<Annotation> notes(List<SigmfFields> entries, long offset) {
    List<Annotation> annotations = new ArrayList<>();
    for (SigmfFields entry : entries) {
      Long start = entry.optionalCount(START);
      Long count = entry.optionalCount("core:sample_count");
      String label = entry.text("core:label");
      label = label == null ? entry.text("core:description") : label;
      String comment = entry.text("core:comment");
      if (start == null) {
        diagnostics.warn("an annotation with no usable " + START + " is ignored.");
      } else {
        long before = Math.max(0, offset - start);
        count = count == null ? null : Long.valueOf(Math.max(0, count - before));
        annotations.add(
            new Annotation(start + before - offset, count, label, comment, entry.rest()));
      }
    }
    return annotations;
  }

  private void warnOfBreaks() {
    long dropped = 0;
    Long lastLead = null;
    for (Capture capture : metadata.captures()) {
      Object stated = capture.fields().get(GLOBAL_INDEX);
      Long index = stated == null ? null : SigmfFields.whole(stated);
      long lead =
          index == null ? Objects.requireNonNullElse(lastLead, 0L) : index - capture.sampleStart();
      dropped += lastLead == null ? 0 : Math.max(0, lead - lastLead);
      lastLead = lead;
    }
    if (dropped > 0) {
      diagnostics.warn(dropped + " samples were dropped between captures (core:global_index).");
    }
    if (metadata.captures().stream()
            .map(Capture::frequencyHz)
            .filter(Objects::nonNull)
            .distinct()
            .count()
        > 1) {
      diagnostics.warn("its captures have different centre frequencies; the first is shown.");
    }
  }
}
