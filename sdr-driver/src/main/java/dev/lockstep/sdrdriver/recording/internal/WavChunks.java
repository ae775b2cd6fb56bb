package dev.lockstep.sdrdriver.recording.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Walks a WAV file's chunks to find its samples. The RIFF size is never used, and a data chunk's
 * size is believed only if the file ends there or another chunk follows.
 */
final class WavChunks {
  /** The size that means "see ds64" in RF64, and "unknown" from a writer to a pipe. */
  static final long NO_SIZE = 0xFFFF_FFFFL;

  /** Lockstep's own chunk: SigMF metadata, for all that WAV has no place for. */
  static final String METADATA = "sgmf";

  private static final int HEADER = 8;
  private static final long WRAP = 1L << 32;
  private static final int MAX_KEPT_BYTES = 1 << 16;
  private static final int MAX_CHUNKS_WITHOUT_DATA = 10_000;

  /** Sizes from this up are what sox and others write to a pipe when they cannot know. */
  private static final long PIPE_PLACEHOLDER = 0x7FFF_0000L;

  private static final Set<String> KEPT = Set.of("fmt ", "ds64", "auxi");
  private static final Set<String> KNOWN =
      Set.of("fmt ", "data", "auxi", "kiwi", "LIST", "JUNK", "fact", "PEAK", "id3 ", METADATA);

  private final Input input;
  private final Diagnostics diagnostics;
  private final Extents extents = new Extents();
  private final Map<String, ByteBuffer> bodies = new HashMap<>();
  private @Nullable Input metadata;
  private long position = 12;
  private long firstSample = -1;
  private boolean padded;
  private boolean afterData;
  private boolean ended;
  private int chunksWithoutData;

  /** Walks a whole file, or a pipe up to its first samples and then as they are read. */
  WavChunks(Input input, Diagnostics diagnostics) throws IOException {
    this.input = input;
    this.diagnostics = diagnostics;
    while (!ended && (input.canSeek() || firstSample < 0)) {
      step();
    }
    extents.findMoreWith(
        () -> {
          boolean more = !ended;
          if (more) {
            step();
          }
          return more;
        });
  }

  Extents extents() {
    return extents;
  }

  /** Returns where the first data chunk's bytes start, or −1 if there is none. */
  long firstSample() {
    return firstSample;
  }

  /** Returns the start of the first fmt, ds64 or auxi chunk, if there is one. */
  @Nullable ByteBuffer body(String id) {
    return bodies.get(id);
  }

  /** Returns the {@link #METADATA} chunk of a file, if there is one. */
  @Nullable Input metadata() {
    return metadata;
  }

  private void step() throws IOException {
    byte[] ahead = input.peek(position, HEADER + 1);
    // Some writers leave out the pad byte after a chunk of odd size.
    int skip = padded && (isChunk(ahead, 1, position) || !isChunk(ahead, 0, position)) ? 1 : 0;
    if (!isChunk(ahead, skip, position)) {
      takeTheRest(ahead, skip);
      return;
    }
    String id = id(ahead, skip);
    long size = size(ahead, skip);
    long start = position + skip + HEADER;
    afterData = id.equals("data");
    if (afterData) {
      size = dataSize(start, size);
      firstSample = firstSample < 0 ? start : firstSample;
      extents.add(start, size);
    } else if (KEPT.contains(id) && !bodies.containsKey(id)) {
      byte[] body = input.peek(start, (int) Math.min(size, MAX_KEPT_BYTES));
      bodies.put(id, ByteBuffer.wrap(body).order(ByteOrder.LITTLE_ENDIAN));
    } else if (id.equals(METADATA) && input.canSeek()) {
      metadata = input.slice(start, size, () -> {});
    }
    chunksWithoutData = afterData && size > 0 ? 0 : chunksWithoutData + 1;
    if (chunksWithoutData > MAX_CHUNKS_WITHOUT_DATA) {
      throw diagnostics.refuse(
          "it has over " + MAX_CHUNKS_WITHOUT_DATA + " chunks in a row without samples.");
    }
    position = start + size;
    padded = size % 2 == 1;
    ended = position >= input.length();
    if (position > input.length()) {
      diagnostics.warn("it is cut off inside its " + Diagnostics.quote(id) + " chunk.");
    }
  }

  private void takeTheRest(byte[] ahead, int pad) {
    ended = true;
    String start = new String(ahead, StandardCharsets.ISO_8859_1);
    // After a size of 0 there are surely samples, whatever they look like.
    boolean sized = extents.total() > 0;
    boolean tag =
        start.substring(Math.min(pad, ahead.length)).matches("(?s)ID3[\\x02-\\x04]\\x00.*")
            || (start.startsWith("TAG", pad) && input.length() - position - pad == 128);
    if (ahead.length <= pad || (tag && sized)) {
      return;
    }
    boolean cutHeader =
        sized
            && ahead.length < pad + HEADER
            && start.substring(pad).matches("(?s)(\\x00+|[a-zA-Z]{1,3}|[\\w ]{4}.*)");
    if (afterData && !cutHeader) {
      diagnostics.warn(
          (!sized ? "its header gives a size of 0" : "its header gives too small a size")
              + ", as after a crash. Everything up to the end of the file is read as samples.");
      extents.add(position, input.length() - position);
    } else if (firstSample >= 0) {
      diagnostics.warn("it ends in bytes that are not a whole WAV chunk; they are ignored.");
    }
  }

  private long dataSize(long start, long stated) throws IOException {
    long room = input.length() - start;
    ByteBuffer ds64 = bodies.get("ds64");
    long size = stated;
    if (stated == NO_SIZE && ds64 != null && ds64.limit() >= 16 && ds64.getLong(8) >= 0) {
      size = ds64.getLong(8);
    } else if (stated == NO_SIZE || (!input.canSeek() && stated >= PIPE_PLACEHOLDER)) {
      if (input.canSeek()) {
        diagnostics.warn("its header gives no size, so it is read to the end of the file.");
      }
      return room;
    }
    if (size > room) {
      diagnostics.warn(
          "it is cut off, or its header is wrong: "
              + room
              + " of "
              + size
              + " bytes of samples are there, and are read.");
      return room;
    }
    long unwrapped = size + (room - size) / WRAP * WRAP;
    if (input.canSeek() && unwrapped > size && endsCleanly(start + unwrapped + size % 2)) {
      diagnostics.warn("its 32-bit size has wrapped past 4 GiB, so the file's length is used.");
      return unwrapped;
    }
    return size;
  }

  private boolean endsCleanly(long end) throws IOException {
    return end >= input.length() || isChunk(input.peek(end, HEADER), 0, end);
  }

  private boolean isChunk(byte[] bytes, int at, long origin) {
    if (bytes.length < at + HEADER) {
      return false;
    }
    String id = id(bytes, at);
    if (KNOWN.contains(id)) {
      return true;
    }
    // Samples can pass for an id, so after them an unknown chunk must also be small.
    long room = input.length() - origin - at - HEADER;
    boolean fits = size(bytes, at) <= (afterData ? Math.min(room, 1 << 24) : room);
    return fits && id.matches(afterData ? "[A-Za-z_][\\w ]{3}" : "[ -~]{4}");
  }

  private static String id(byte[] bytes, int at) {
    return new String(bytes, at, 4, StandardCharsets.ISO_8859_1);
  }

  private static long size(byte[] bytes, int at) {
    return Integer.toUnsignedLong(
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(at + 4));
  }
}
