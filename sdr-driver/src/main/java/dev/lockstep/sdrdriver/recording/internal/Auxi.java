package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Capture;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The WAV chunk in which SDR programs keep the tuning: binary, or SDR Console's XML. */
final class Auxi {
  static final double MAX_HZ = 0xFFFF_FFFFL;

  private static final int BYTES = 164;
  private static final int STOP_TIME = 16;
  private static final int CENTRE = 32;
  private static final int ADC_RATE = 36;
  private static final Pattern XML_CENTRE =
      Pattern.compile("RadioCenterFreq\\s*=\\s*[\"'](\\d{1,12}(?:\\.\\d{1,9})?)[\"']");

  private Auxi() {}

  static Capture read(ByteBuffer body) {
    // Dropping the zero bytes makes ASCII of UTF-16 in either byte order.
    String text =
        StandardCharsets.ISO_8859_1.decode(body.duplicate().rewind()).toString().replace("\0", "");
    if (text.matches("(?s)[^<]{0,8}<[?A-Za-z][\\w-]{2}.*")) {
      Matcher centre = XML_CENTRE.matcher(text);
      return new Capture(0, centre.find() ? Double.valueOf(centre.group(1)) : null, null, Map.of());
    }
    long hz = body.limit() < CENTRE + 4 ? 0 : Integer.toUnsignedLong(body.getInt(CENTRE));
    return new Capture(0, hz == 0 ? null : Double.valueOf((double) hz), time(body), Map.of());
  }

  /** Says whether Lockstep wrote a chunk. Its four channels are real unless it says otherwise. */
  static boolean isOwn(ByteBuffer body, long rateHz) {
    Capture capture = read(body);
    Double hz = capture.frequencyHz();
    return hz != null
        && body.duplicate().rewind().equals(ByteBuffer.wrap(write(hz, rateHz, capture.time())));
  }

  /** Returns a binary chunk's body. The stop time repeats the start time. */
  static byte[] write(double frequencyHz, long rateHz, @Nullable Instant time) {
    ByteBuffer body = ByteBuffer.allocate(BYTES).order(ByteOrder.LITTLE_ENDIAN);
    if (time != null) {
      LocalDateTime t = LocalDateTime.ofInstant(time, ZoneOffset.UTC);
      int[] fields = {
        t.getYear(),
        t.getMonthValue(),
        t.getDayOfWeek().getValue() % 7,
        t.getDayOfMonth(),
        t.getHour(),
        t.getMinute(),
        t.getSecond(),
        t.getNano() / 1_000_000
      };
      for (int n = 0; n < fields.length; n++) {
        body.putShort(2 * n, (short) fields[n]).putShort(STOP_TIME + 2 * n, (short) fields[n]);
      }
    }
    return body.putInt(CENTRE, (int) Math.round(frequencyHz))
        .putInt(ADC_RATE, (int) rateHz)
        .array();
  }

  private static @Nullable Instant time(ByteBuffer body) {
    if (body.limit() < STOP_TIME || body.getChar(0) < 1970 || body.getChar(0) > 9999) {
      return null;
    }
    try {
      return LocalDateTime.of(
              body.getChar(0),
              body.getChar(2),
              body.getChar(6),
              body.getChar(8),
              body.getChar(10),
              body.getChar(12))
          .toInstant(ZoneOffset.UTC)
          .plusMillis(body.getChar(14));
    } catch (DateTimeException e) {
      return null;
    }
  }
}
