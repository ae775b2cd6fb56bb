package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Map;

/** Opens X-Midas BLUE files that hold samples in time: types 1000 and, if gapless, 2000. */
final class BlueFiles {
  private static final String CONTAINER = "BLUE";
  private static final String ORIGIN = "the BLUE header";
  private static final int BLOCK = 512;

  // Where the fields of the header lie.
  private static final int HEADER_ORDER = 4;
  private static final int DATA_ORDER = 8;
  private static final int DETACHED = 12;
  private static final int KEYWORDS_BLOCK = 24;
  private static final int KEYWORDS_BYTES = 28;
  private static final int DATA_START = 32;
  private static final int DATA_BYTES = 40;
  private static final int TYPE = 48;
  private static final int FORMAT = 52;
  private static final int TIMECODE = 56;
  private static final int X_START = 256;
  private static final int X_DELTA = 264;
  private static final int X_UNITS = 272;
  private static final int ROW_LENGTH = 276;
  private static final int Y_DELTA = 288;

  private static final int NO_UNIT = 0;
  private static final int SECONDS = 1;
  private static final double SECONDS_FROM_1950_TO_1970 = 631_152_000;
  private static final int MAX_KEYWORD_BYTES = 1 << 20;
  private static final String FREQUENCY_KEYWORD = "RF_FREQ";
  private static final Map<Character, Encoding> ENCODINGS =
      Map.of(
          'B',
          Encoding.I8,
          'O',
          Encoding.U8,
          'I',
          Encoding.I16,
          'L',
          Encoding.I32,
          'F',
          Encoding.F32,
          'D',
          Encoding.F64);

  private BlueFiles() {}

  static boolean recognises(String start) {
    return start.matches("(?s)BLUE(EEEI|IEEE|VAX |CRAY).*");
  }

  static Dataset open(Path path, Input file, ReadOptions options, Diagnostics diagnostics)
      throws IOException {
    ByteBuffer header = Headers.read(file, 0, BLOCK, diagnostics);
    String text = Headers.text(Headers.bytes(header));
    header.order(order(text, HEADER_ORDER, diagnostics));
    requireSamplesInTime(header, diagnostics);
    String format = text.substring(FORMAT, FORMAT + 2);
    Encoding encoding = ENCODINGS.get(format.charAt(1));
    if (encoding == null || "SC".indexOf(format.charAt(0)) < 0) {
      throw diagnostics.refuse(
          "its BLUE format, "
              + Diagnostics.quote(format)
              + ", is not read. Convert it to CF or CI.");
    }
    boolean bigEndian = order(text, DATA_ORDER, diagnostics) == ByteOrder.BIG_ENDIAN;
    Datatype stated = new Datatype(encoding, format.charAt(0) == 'C', bigEndian);
    Codec codec = Headers.codec(stated, 1, ORIGIN, options, diagnostics);
    Metadata metadata = metadata(header, file, diagnostics);
    boolean detached = header.getInt(DETACHED) != 0;
    double start = header.getDouble(DATA_START);
    double bytes = header.getDouble(DATA_BYTES);
    if (!isOffset(start) || !isOffset(bytes) || (!detached && start < BLOCK)) {
      throw Headers.damaged(CONTAINER, "the samples' place or size is impossible", diagnostics);
    }
    Input data = detached ? detachedData(path, diagnostics).alsoClosing(file) : file;
    long room = data.length() - (long) start;
    boolean unfinished = bytes == 0 && room > 0 && header.getInt(KEYWORDS_BYTES) == 0;
    if (unfinished) {
      diagnostics.warn("its header gives a size of 0, as after a crash, so it is read to its end.");
    }
    Extents extents =
        Headers.samples(data, (long) start, unfinished ? room : (long) bytes, diagnostics);
    return new Dataset(CONTAINER, data, extents, codec, metadata, null);
  }

  private static boolean isOffset(double bytes) {
    return bytes >= 0 && bytes < 0x1p53 && bytes % 1 == 0;
  }

  private static ByteOrder order(String header, int at, Diagnostics diagnostics) {
    return switch (header.substring(at, at + 4)) {
      case "EEEI" -> ByteOrder.LITTLE_ENDIAN;
      case "IEEE" -> ByteOrder.BIG_ENDIAN;
      default -> throw diagnostics.refuse("its BLUE numbers are not IEEE's. Convert it to EEEI.");
    };
  }

  private static void requireSamplesInTime(ByteBuffer header, Diagnostics diagnostics) {
    int type = header.getInt(TYPE);
    int units = header.getInt(X_UNITS);
    double row = header.getInt(ROW_LENGTH) * header.getDouble(X_DELTA);
    boolean gapless = type / 1000 == 2 && Math.abs(header.getDouble(Y_DELTA) / row - 1) < 1e-6;
    if ((type / 1000 != 1 && !gapless) || (units != NO_UNIT && units != SECONDS)) {
      throw diagnostics.refuse(
          "this BLUE file of type "
              + type
              + " holds a spectrum, frames or records, not a stream of samples. Export type 1000.");
    }
  }

  private static Input detachedData(Path path, Diagnostics diagnostics) throws IOException {
    Path data = FileNames.sibling(path, FileNames.stem(path), ".det");
    if (data == null) {
      throw diagnostics.refuse(
          "its samples are in a .det file, which is missing. Put it beside it.");
    }
    return new FileInput(data);
  }

  private static Metadata metadata(ByteBuffer header, Input file, Diagnostics diagnostics)
      throws IOException {
    double seconds = header.getDouble(TIMECODE) - SECONDS_FROM_1950_TO_1970;
    Metadata metadata = Headers.startingAt(Headers.time(seconds, header.getDouble(X_START)));
    double interval = header.getDouble(X_DELTA);
    // An interval of 1 with no unit is what a writer leaves when it knows none.
    if (interval != 1 || header.getInt(X_UNITS) == SECONDS) {
      metadata = Headers.withRate(metadata, Headers.rateOf(interval), ORIGIN, diagnostics);
    }
    long start = (long) BLOCK * header.getInt(KEYWORDS_BLOCK);
    int bytes = Math.min(header.getInt(KEYWORDS_BYTES), MAX_KEYWORD_BYTES);
    if (!file.canSeek() || start < BLOCK || bytes <= 0) {
      return metadata;
    }
    double hz = frequency(ByteBuffer.wrap(file.peek(start, bytes)).order(header.order()));
    return Headers.withFrequency(metadata, hz, "the keyword " + FREQUENCY_KEYWORD, diagnostics);
  }

  /** A keyword is its length, the length of all but its value, its name's, a type, value, name. */
  private static double frequency(ByteBuffer keywords) {
    String text = Headers.text(Headers.bytes(keywords));
    for (int at = 0, length; at + 8 <= text.length(); at += length) {
      length = keywords.getInt(at);
      int valueBytes = length - keywords.getChar(at + 4);
      int nameBytes = text.charAt(at + 6);
      if (length > text.length() - at || length < 8 || valueBytes < 0 || valueBytes > length - 8) {
        break;
      }
      int value = at + 8;
      if (nameBytes == FREQUENCY_KEYWORD.length()
          && text.startsWith(FREQUENCY_KEYWORD, value + valueBytes)) {
        String digits = text.substring(value, value + valueBytes).trim();
        return switch (text.charAt(at + 7) + ":" + valueBytes) {
          case "D:8" -> keywords.getDouble(value);
          case "F:4" -> (double) keywords.getFloat(value);
          case "L:4" -> (double) keywords.getInt(value);
          case "X:8" -> (double) keywords.getLong(value);
          default ->
              digits.matches("\\d{1,15}(\\.\\d{0,20})?([eE]\\+?\\d{1,2})?")
                  ? Double.parseDouble(digits)
                  : Double.NaN;
        };
      }
    }
    return 0;
  }
}
