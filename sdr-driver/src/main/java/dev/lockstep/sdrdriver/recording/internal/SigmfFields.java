package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/** Takes typed values out of one SigMF object. What is left are the fields to pass on. */
record SigmfFields(Map<String, Object> rest, Diagnostics diagnostics) {
  static final long MAX_COUNT = 1L << 60;

  @Nullable String text(String key) {
    Object value = rest.remove(key);
    return value == null ? null : value.toString();
  }

  /** Returns a rate or frequency, or null with a warning if it is unusable. */
  @Nullable Double hertz(String key, Quantity quantity, DoublePredicate inRange) {
    Object value = rest.remove(key);
    if (value == null) {
      return null;
    }
    String reason = "it is out of range";
    try {
      double hz = value instanceof Number n ? n.doubleValue() : quantity.parse(value.toString());
      if (inRange.test(hz)) {
        return hz;
      }
    } catch (BadInputException e) {
      reason = String.valueOf(e.getMessage());
    }
    diagnostics.warn(key + " " + Diagnostics.quote(value) + " is ignored: " + reason + ".");
    return null;
  }

  /** Returns a count that the layout of the samples depends on, and so refuses a wrong one. */
  long count(String key, long absent) {
    Object value = rest.remove(key);
    Long count = value == null ? Long.valueOf(absent) : whole(value);
    if (count == null) {
      throw diagnostics.refuse(
          key
              + " is "
              + Diagnostics.quote(String.valueOf(value))
              + ", but must be a whole number from 0 to 2^60. Correct the metadata.");
    }
    return count;
  }

  /** Returns a count, or null with a warning if it is unusable. */
  @Nullable Long optionalCount(String key) {
    Object value = rest.remove(key);
    Long count = value == null ? null : whole(value);
    if (value != null && count == null) {
      diagnostics.warn("a " + key + " that is not a whole number from 0 to 2^60 is ignored.");
    }
    return count;
  }

  @Nullable Instant time(String key) {
    String text = text(key);
    if (text == null) {
      return null;
    }
    String iso = text.strip().toUpperCase(Locale.ROOT).replace(' ', 'T');
    try {
      Instant time =
          iso.matches(".*T.*[Z+-].*")
              ? OffsetDateTime.parse(iso.replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2")).toInstant()
              : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
      if (iso.matches("\\d{4}-.*")) {
        return time;
      }
      throw new DateTimeException("The year is out of range");
    } catch (DateTimeException e) {
      diagnostics.warn(
          key + " " + Diagnostics.quote(text) + " is not an ISO 8601 time, and is ignored.");
      return null;
    }
  }

  static @Nullable Long whole(Object value) {
    try {
      long count =
          value instanceof Integer || value instanceof Long
              ? ((Number) value).longValue()
              : Quantity.COUNT.parseWhole(value.toString());
      return count >= 0 && count <= MAX_COUNT ? count : null;
    } catch (BadInputException e) {
      return null;
    }
  }
}
