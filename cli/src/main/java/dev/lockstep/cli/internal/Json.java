package dev.lockstep.cli.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Writes maps, lists, arrays, numbers, booleans and text as JSON. NaN, the infinities and empty
 * optionals are unknown values and become {@code null}. Jackson's streaming writer starts in a
 * tenth of the time that its object mapper needs.
 */
public final class Json {
  private static final JsonFactory FACTORY = new JsonFactory();

  private Json() {}

  /** Returns the value on one line. */
  public static String line(@Nullable Object value) {
    return text(value, false);
  }

  /** Returns the value indented for reading, with a final line break. */
  public static String indented(@Nullable Object value) {
    return text(value, true) + "\n";
  }

  private static String text(@Nullable Object value, boolean indent) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      write(indent ? json.useDefaultPrettyPrinter() : json, unwrap(value));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static @Nullable Object unwrap(@Nullable Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.orElse(null);
    } else if (value instanceof OptionalDouble optional) {
      return optional.orElse(Double.NaN);
    } else if (value instanceof OptionalInt optional) {
      return optional.isPresent() ? optional.getAsInt() : null;
    } else if (value instanceof OptionalLong optional) {
      return optional.isPresent() ? optional.getAsLong() : null;
    }
    return value;
  }

  private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value == null || (value instanceof Number n && !Double.isFinite(n.doubleValue()))) {
      json.writeNull();
    } else if (value instanceof Double number) {
      writeDouble(json, number);
    } else if (value instanceof Number number) {
      json.writeNumber(number.toString());
    } else if (value instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(String.valueOf(entry.getKey()));
        write(json, unwrap(entry.getValue()));
      }
      json.writeEndObject();
    } else if (value instanceof Collection<?> items) {
      write(json, items.toArray());
    } else if (value.getClass().isArray()) {
      json.writeStartArray();
      for (int i = 0; i < Array.getLength(value); i++) {
        write(json, unwrap(Array.get(value, i)));
      }
      json.writeEndArray();
    } else {
      json.writeString(value.toString());
    }
  }

  /** Writes 915000000 rather than 9.15E8. */
  private static void writeDouble(JsonGenerator json, double number) throws IOException {
    if (Math.abs(number) >= 1e7 && Math.abs(number) < 1e15 && number == Math.rint(number)) {
      json.writeNumber((long) number);
    } else {
      json.writeNumber(number);
    }
  }
}
