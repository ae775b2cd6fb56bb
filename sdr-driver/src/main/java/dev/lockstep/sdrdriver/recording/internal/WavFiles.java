package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.Capture;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.internal.Diagnostics.Value;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Opens WAV and RF64. Two channels are I and Q, and any other number are real, as a rule. */
final class WavFiles {
  static final String CONTAINER = "WAV";
  static final int INTEGER = 1;
  static final int FLOAT = 3;
  static final List<Encoding> ENCODINGS =
      List.of(Encoding.U8, Encoding.I16, Encoding.I24, Encoding.I32, Encoding.F32, Encoding.F64);

  private static final int EXTENSIBLE = 0xFFFE;
  private static final Pattern SDRPLAY = Pattern.compile("(?i)SDR(uno|connect)_");
  private static final Pattern HACKRF = Pattern.compile("(?i)HackRF_(\\d{8})_");

  /** Before this day, hackrf_transfer -w left its 8-bit samples signed. */
  private static final String HACKRF_FIXED = "20140316";

  private WavFiles() {}

  static boolean recognises(String start) {
    return start.matches("(?s)(RIFF|RF64|BW64|RIFX)....WAVE.*");
  }

  static Dataset open(Path path, Input input, ReadOptions options, Diagnostics diagnostics)
      throws IOException {
    if (input.peek(3, 1)[0] == 'X') {
      throw diagnostics.refuse("big-endian WAV (RIFX) is not supported. Convert it with sox.");
    }
    WavChunks chunks = new WavChunks(input, diagnostics);
    ByteBuffer format = chunks.body("fmt ");
    if (format == null || format.limit() < 16) {
      throw diagnostics.refuse(
          input.canSeek()
              ? "its WAV header is cut off or damaged: no whole fmt chunk. Fetch the file again."
              : "no WAV fmt chunk comes before the samples. Save the pipe to a file first.");
    }
    if (chunks.firstSample() < 0) {
      throw diagnostics.refuse(
          "it is cut off or damaged: no WAV data chunk. Fetch the file again.");
    }
    if (DatatypeNames.find(FileNames.extension(path)) != null) {
      diagnostics.warn("it has a WAV header, so it is read as WAV despite its extension.");
    }
    int values = format.getChar(2);
    SigmfMetadata embedded = embedded(chunks, diagnostics);
    Datatype datatype = options.datatype();
    diagnostics.from(Value.DATATYPE, datatype == null ? "the WAV header" : Formats.GIVEN);
    if (datatype == null) {
      boolean complex =
          embedded == null
              ? values == 2 || (values == 4 && hasTwoTuners(path, chunks, format.getInt(4)))
              : values % 2 == 0 && embedded.isComplex(values == 2);
      datatype = new Datatype(encoding(format, diagnostics), complex, false);
      datatype = checkSign(datatype, path, input, chunks.firstSample(), diagnostics);
    } else if (format.getChar(14) != 8 * datatype.encoding().bytes()) {
      diagnostics.warn(
          "its header says "
              + (int) format.getChar(14)
              + " bits, but it is read as "
              + datatype
              + ", as asked.");
    }
    if (values < 1 || values > Limits.MAX_CHANNELS) {
      throw diagnostics.refuse(
          "its header gives "
              + values
              + " channels, where 1 to "
              + Limits.MAX_CHANNELS
              + " can be read.");
    }
    int channels = datatype.complex() ? Math.max(1, values / 2) : values;
    Codec codec = Codec.forWav(datatype, channels);
    Metadata metadata =
        metadata(chunks, embedded, Integer.toUnsignedLong(format.getInt(4)), diagnostics);
    return new Dataset(CONTAINER, input, chunks.extents(), codec, metadata, null);
  }

  /** SDRplay's programs write I and Q of one tuner and then of the other, as four channels. */
  private static boolean hasTwoTuners(Path path, WavChunks chunks, int rate) {
    ByteBuffer auxi = chunks.body("auxi");
    return auxi == null
        ? SDRPLAY.matcher(FileNames.name(path)).lookingAt()
        : !Auxi.isOwn(auxi, Integer.toUnsignedLong(rate));
  }

  private static Encoding encoding(ByteBuffer format, Diagnostics diagnostics) {
    int tag = format.getChar(0);
    if (tag == EXTENSIBLE && format.limit() >= 26) {
      tag = format.getChar(24);
    }
    int bits = format.getChar(14);
    int bytes = (bits + 7) / 8;
    int frameBytes = format.getChar(12);
    int values = format.getChar(2);
    if (values > 0 && frameBytes > values * bytes) {
      throw diagnostics.refuse(
          "its header contradicts itself: "
              + values
              + " channels of "
              + bits
              + " bits in frames of "
              + frameBytes
              + " bytes. Give the sample type with --format.");
    }
    for (Encoding encoding : ENCODINGS) {
      if (encoding.bytes() == bytes && tag == (encoding.isFloat() ? FLOAT : INTEGER)) {
        return encoding;
      }
    }
    throw diagnostics.refuse(
        "its WAV encoding (tag "
            + tag
            + ", "
            + bits
            + " bits) is not plain integer or float. Convert it with sox, or give --format.");
  }

  private static Datatype checkSign(
      Datatype stated, Path path, Input input, long start, Diagnostics diagnostics)
      throws IOException {
    if (!stated.equals(Datatype.CU8)) {
      return stated;
    }
    Matcher hackrf = HACKRF.matcher(FileNames.name(path));
    boolean old = hackrf.lookingAt() && hackrf.group(1).compareTo(HACKRF_FIXED) < 0;
    DatatypeGuess guess = input.canSeek() ? DatatypeGuess.of(input, start) : null;
    // A computer with an unset clock gives an old date too, so the data have the last word.
    if (old && (guess == null || !Datatype.CU8.equals(guess.clearlyBetterThan(Datatype.CS8)))) {
      diagnostics.from(Value.DATATYPE, "the date in the name");
      diagnostics.warn(
          "hackrf_transfer wrote signed samples at that date, so they are read as cs8. Add"
              + " --format cu8 to undo that.");
      return Datatype.CS8;
    }
    if (guess != null && Datatype.CS8.equals(guess.clearlyBetterThan(stated))) {
      diagnostics.warn(
          "8-bit WAV is unsigned, but the data look signed, as old builds of hackrf_transfer left"
              + " them. If so, add --format cs8.");
    }
    return stated;
  }

  private static @Nullable SigmfMetadata embedded(WavChunks chunks, Diagnostics diagnostics)
      throws IOException {
    Input chunk = chunks.metadata();
    try {
      return chunk == null ? null : new SigmfMetadata(chunk, diagnostics);
    } catch (BadInputException e) {
      diagnostics.warn("the metadata in its " + WavChunks.METADATA + " chunk is damaged.");
      return null;
    }
  }

  private static Metadata metadata(
      WavChunks chunks, @Nullable SigmfMetadata embedded, long rate, Diagnostics diagnostics) {
    Metadata metadata = embedded == null ? Metadata.NONE : embedded.metadata();
    Double exact = metadata.sampleRateHz();
    if (rate > 0 && (exact == null || Math.abs(exact - (double) rate) >= 1)) {
      metadata = metadata.withSampleRate((double) rate);
    }
    if (metadata.sampleRateHz() != null) {
      diagnostics.from(Value.SAMPLE_RATE, "the WAV header");
    }
    ByteBuffer auxi = chunks.body("auxi");
    boolean fromAuxi = metadata.captures().isEmpty();
    if (fromAuxi && auxi != null) {
      Capture capture = Auxi.read(auxi);
      metadata = metadata.withCaptures(List.of(capture));
    }
    if (metadata.frequencyHz() != null) {
      diagnostics.from(
          Value.FREQUENCY, "the " + (fromAuxi ? "auxi" : WavChunks.METADATA) + " chunk");
    }
    return metadata;
  }
}
