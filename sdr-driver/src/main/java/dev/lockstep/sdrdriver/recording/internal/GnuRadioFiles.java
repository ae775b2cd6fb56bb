package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Capture;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.internal.Diagnostics.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Opens what GNU Radio's File Meta Sink writes: segments of samples, each with a header before it
 * or in a {@code .hdr} file beside them all. A new tuning or a jump in time starts a capture.
 */
final class GnuRadioFiles {
  private static final String CONTAINER = "GNU Radio metadata";
  private static final String ORIGIN = "the GNU Radio header";
  private static final String DETACHED = ".hdr";
  private static final Pattern SIGNATURE =
      Pattern.compile(
          "[\\x07\\x09]\\x07\\x02\\x00.(strt|bytes|cplx|type|size|rx_time|rx_rate|version)",
          Pattern.DOTALL);

  /** Room for a header's fixed part, which takes 150 bytes. */
  private static final int FIXED_BYTES = 256;

  private static final int MAX_HEADER_BYTES = 1 << 20;
  private static final int MAX_CAPTURES = 100_000;

  /** By the numbers of {@code gr_file_types}: byte, short, int, float and double. */
  private static final Map<Long, Encoding> ENCODINGS =
      Map.of(
          0L, Encoding.I8, 1L, Encoding.I16, 2L, Encoding.I32, 5L, Encoding.F32, 6L, Encoding.F64);

  /** One header. An unknown rate or frequency is 0. */
  private record Segment(
      int headerBytes,
      long dataBytes,
      Datatype type,
      double rateHz,
      double frequencyHz,
      double seconds,
      double fraction) {}

  private final Input headers;
  private final Input data;
  private final boolean inline;
  private final Diagnostics diagnostics;
  private final Extents extents = new Extents();
  private final List<Capture> captures = new ArrayList<>();
  private @Nullable Segment first;
  private @Nullable Segment previous;
  private @Nullable Segment next;
  private long position;

  private GnuRadioFiles(Input headers, Input data, boolean inline, Diagnostics diagnostics) {
    this.headers = headers;
    this.data = data;
    this.inline = inline;
    this.diagnostics = diagnostics;
  }

  static boolean recognises(String start) {
    return SIGNATURE.matcher(start).lookingAt();
  }

  /** Returns the file of detached headers that describes a headerless one, if there is one. */
  static @Nullable Path headersOf(Path path) throws IOException {
    Path beside = path.resolveSibling(FileNames.name(path) + DETACHED);
    if (!Files.isRegularFile(beside)) {
      return null;
    }
    try (Input input = new FileInput(beside)) {
      return recognises(Headers.text(input.peek(0, FIXED_BYTES))) ? beside : null;
    }
  }

  /** Returns the samples' file if {@code path} names their detached headers, and else the path. */
  static Path samplesOf(Path path, Diagnostics diagnostics) throws IOException {
    Path samples = path.resolveSibling(FileNames.stem(path));
    if (!FileNames.name(path).endsWith(DETACHED) || headersOf(samples) == null) {
      return path;
    }
    if (!Files.isRegularFile(samples)) {
      throw diagnostics.refuse(
          "it holds only GNU Radio's headers. Put the samples' file beside it.");
    }
    return samples;
  }

  static Dataset open(Input input, ReadOptions options, Diagnostics diagnostics)
      throws IOException {
    return new GnuRadioFiles(input, input, true, diagnostics).dataset(options);
  }

  static Dataset openDetached(
      Path headers, Input data, ReadOptions options, Diagnostics diagnostics) throws IOException {
    try (Input input = new FileInput(headers)) {
      return new GnuRadioFiles(input, data, false, diagnostics).dataset(options);
    }
  }

  /** Walks a whole file, or a pipe up to its first samples and then as they are read. */
  private Dataset dataset(ReadOptions options) throws IOException {
    Segment opening = header();
    if (opening == null) {
      throw Headers.damaged("GNU Radio", "it is cut off, or lacks a field", diagnostics);
    }
    next = opening;
    boolean more = true;
    while (more && (headers.canSeek() || first == null)) {
      more = step();
    }
    if (more) {
      extents.findMoreWith(this::step);
    }
    Segment described = first == null ? opening : first;
    Metadata metadata = Metadata.NONE.withCaptures(captures);
    if (metadata.frequencyHz() != null) {
      diagnostics.from(Value.FREQUENCY, ORIGIN);
    }
    metadata = Headers.withRate(metadata, described.rateHz, ORIGIN, diagnostics);
    Codec codec = Headers.codec(described.type, 1, ORIGIN, options, diagnostics);
    return new Dataset(CONTAINER, data, extents, codec, metadata, null);
  }

  /** Adds the next segment, and returns false if there was none. */
  private boolean step() throws IOException {
    if (position == Input.UNBOUNDED) {
      return false;
    }
    Segment segment = next == null ? header() : next;
    next = null;
    if (segment == null) {
      return takeTheRest();
    }
    position += segment.headerBytes;
    long start = inline ? position : extents.total();
    long bytes = Headers.samples(data, start, segment.dataBytes, diagnostics).total();
    if (bytes > 0 || header() == null) {
      note(segment);
    }
    extents.add(start, bytes);
    position = bytes < segment.dataBytes ? Input.UNBOUNDED : position + (inline ? bytes : 0);
    previous = segment;
    return true;
  }

  /** A segment's size is filled in when it ends, so a killed recording's last one says 0. */
  private boolean takeTheRest() throws IOException {
    long start = inline ? position : extents.total();
    position = Input.UNBOUNDED;
    byte[] ahead = data.peek(start, FIXED_BYTES);
    if (ahead.length == 0) {
      return false;
    }
    boolean unfinished = previous != null && previous.dataBytes == 0;
    if (inline && (!unfinished || recognises(Headers.text(ahead)))) {
      diagnostics.warn("a segment's header is cut off or damaged; what follows it is ignored.");
      return false;
    }
    diagnostics.warn("its last segment has no size, as after a crash, so it is read to the end.");
    extents.add(start, data.length() - start);
    return true;
  }

  private void note(Segment segment) {
    Segment opening = first == null ? segment : first;
    first = opening;
    if (!segment.type.equals(opening.type)) {
      throw Headers.damaged("GNU Radio", "its segments differ in their sample type", diagnostics);
    }
    if (Double.compare(segment.rateHz, opening.rateHz) != 0) {
      diagnostics.warn("its sample rate changes on the way, and the first is used throughout.");
    }
    Segment before = captures.isEmpty() ? null : previous;
    boolean jumps = before != null && jumps(before, segment);
    if (jumps) {
      diagnostics.warn("its time jumps between segments, so samples were dropped there.");
    }
    if (before == null || jumps || before.frequencyHz != segment.frequencyHz) {
      if (captures.size() == MAX_CAPTURES) {
        diagnostics.warn("only its first " + MAX_CAPTURES + " tunings and jumps in time are kept.");
        return;
      }
      captures.add(
          new Capture(
              extents.total() / segment.type.bytesPerSample(),
              segment.frequencyHz == 0 ? null : Double.valueOf(segment.frequencyHz),
              Headers.time(segment.seconds, segment.fraction),
              Map.of()));
    }
  }

  /** A segment that some other tag began repeats the time before it, which is no jump. */
  private static boolean jumps(Segment before, Segment after) {
    double elapsed = (after.seconds - before.seconds) + (after.fraction - before.fraction);
    double samples = (double) before.dataBytes / before.type.bytesPerSample();
    return elapsed * before.rateHz > samples + 1;
  }

  /** Returns the header at the present position, or null if none is there. */
  private @Nullable Segment header() throws IOException {
    PmtReader reader = new PmtReader(headers.peek(position, FIXED_BYTES));
    Map<String, Object> fixed = reader.dictionary();
    if (fixed == null
        || !(fixed.get("strt") instanceof Long length)
        || !(fixed.get("bytes") instanceof Long bytes)
        || !(fixed.get("type") instanceof Long kind)
        || !(fixed.get("size") instanceof Long itemBytes)
        || !(fixed.get("cplx") instanceof Boolean complex)
        || length < reader.position()
        || length > MAX_HEADER_BYTES
        || bytes < 0) {
      return null;
    }
    byte[] whole = headers.peek(position, length.intValue());
    if (whole.length < length) {
      return null;
    }
    Encoding encoding = ENCODINGS.get(kind);
    if (encoding == null || itemBytes <= 0 || itemBytes % encoding.bytes() != 0) {
      throw diagnostics.refuse("its GNU Radio items are not samples of 8 to 32 bits, or doubles.");
    }
    Map<String, Object> extra =
        new PmtReader(Arrays.copyOfRange(whole, reader.position(), whole.length)).dictionary();
    double hz = extra == null ? 0 : number(extra.get("rx_freq"));
    List<?> time = fixed.get("rx_time") instanceof List<?> t && t.size() == 2 ? t : List.of(0, 0);
    return new Segment(
        whole.length,
        bytes,
        new Datatype(encoding, complex && itemBytes % (2L * encoding.bytes()) == 0, false),
        number(fixed.get("rx_rate")),
        Limits.isFrequency(hz) ? hz : 0,
        number(time.get(0)),
        number(time.get(1)));
  }

  private static double number(@Nullable Object value) {
    return value instanceof Number number ? number.doubleValue() : 0;
  }
}
