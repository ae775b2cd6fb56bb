package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.Capture;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.internal.Diagnostics.Value;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the readers of binary headers share. */
final class Headers {
  private Headers() {}

  /** Returns bytes as text, one character each, to compare with a signature. */
  static String text(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  /** Returns all the bytes of a buffer. */
  static byte[] bytes(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.limit()];
    buffer.get(0, bytes);
    return bytes;
  }

  /** Returns {@code count} bytes of a header, little-endian, or refuses a file that lacks them. */
  static ByteBuffer read(Input input, long position, int count, Diagnostics diagnostics)
      throws IOException {
    byte[] bytes = input.peek(position, count);
    if (bytes.length < count) {
      throw diagnostics.refuse("it is cut off inside a header. Fetch the file again.");
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static BadInputException damaged(String format, String fault, Diagnostics diagnostics) {
    return diagnostics.refuse(
        "its " + format + " header is damaged: " + fault + ". Fetch the file again.");
  }

  /** Returns as many of the stated bytes as are there, and warns if that is not all. */
  static Extents samples(Input input, long start, long statedBytes, Diagnostics diagnostics) {
    long room = Math.max(0, input.length() - start);
    if (statedBytes > room) {
      diagnostics.warn(
          "it is cut off: "
              + room
              + " of "
              + statedBytes
              + " bytes of samples are there, and are read.");
    }
    return Extents.of(start, Math.min(room, statedBytes));
  }

  /**
   * Returns the codec for a header's type. The user's type may pair real values as I and Q, or part
   * them. It cannot change their encoding, since that would only make nonsense of them.
   */
  static Codec codec(
      Datatype stated, int channels, String origin, ReadOptions options, Diagnostics diagnostics) {
    Datatype given = options.datatype();
    diagnostics.from(Value.DATATYPE, origin);
    if (given == null || given.equals(stated)) {
      return Codec.of(stated, channels);
    }
    int values = channels * (stated.complex() ? 2 : 1);
    if (given.encoding() == stated.encoding()
        && given.complex() != stated.complex()
        && (values == 1 || values % 2 == 0)) {
      diagnostics.from(Value.DATATYPE, Formats.GIVEN);
      return Codec.of(
          new Datatype(stated.encoding(), given.complex(), stated.bigEndian()),
          given.complex() ? Math.max(1, values / 2) : values);
    }
    diagnostics.warn(
        "%s says %s, so --format %s is ignored."
            .formatted(origin, DatatypeNames.common(stated), DatatypeNames.common(given)));
    return Codec.of(stated, channels);
  }

  /** Adds a header's rate. Zero means that it has none, and an impossible one draws a warning. */
  static Metadata withRate(Metadata metadata, double hz, String origin, Diagnostics diagnostics) {
    if (Limits.isRate(hz)) {
      diagnostics.from(Value.SAMPLE_RATE, origin);
      return metadata.withSampleRate(hz);
    }
    if (hz != 0) {
      diagnostics.warn(origin + " gives an impossible sample rate, which is ignored.");
    }
    return metadata;
  }

  /** Adds a header's centre frequency, as {@link #withRate} does its rate. */
  static Metadata withFrequency(
      Metadata metadata, double hz, String origin, Diagnostics diagnostics) {
    if (hz != 0 && Limits.isFrequency(hz)) {
      diagnostics.from(Value.FREQUENCY, origin);
      return metadata.withFrequency(hz);
    }
    if (hz != 0) {
      diagnostics.warn(origin + " gives an impossible frequency, which is ignored.");
    }
    return metadata;
  }

  /** Returns the rate of a sample interval, without the error of the division. */
  static double rateOf(double seconds) {
    double hz = 1 / seconds;
    return Double.isFinite(hz)
        ? BigDecimal.valueOf(hz).round(new MathContext(14)).doubleValue()
        : 0;
  }

  /** Returns the time so long after 1970, or null if it is a clock's that was never set. */
  static @Nullable Instant time(double seconds, double fraction) {
    boolean plausible = seconds > 1e8 && seconds < 1e10 && Math.abs(fraction) < 1e8;
    return plausible
        ? Instant.ofEpochSecond(
            (long) seconds, Math.round(seconds % 1 * 1e6) * 1000 + Math.round(fraction * 1e9))
        : null;
  }

  /** Returns metadata that knows only when the recording began, if that. */
  static Metadata startingAt(@Nullable Instant time) {
    return time == null
        ? Metadata.NONE
        : Metadata.NONE.withCaptures(List.of(new Capture(0, null, time, Map.of())));
  }
}
