package dev.lockstep.sdrdriver.recording.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import dev.lockstep.flowgraph.settings.TypedText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON as plain maps, lists, strings, numbers and booleans; a null counts as absent. It uses only
 * Jackson's streaming core, which starts several times faster than its object mapper.
 */
final class SigmfJson {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.MAX_METADATA_DEPTH)
                  .maxTokenCount(Limits.MAX_METADATA_TOKENS)
                  .build())
          .build();

  private SigmfJson() {}

  /** Reads metadata, which must be a JSON object. */
  static Map<String, Object> parse(Input input, Diagnostics diagnostics) throws IOException {
    if (input.length() > Limits.MAX_METADATA_BYTES) {
      throw diagnostics.refuse(
          "its metadata is over the limit of "
              + (Limits.MAX_METADATA_BYTES >> 20)
              + " MiB. Remove annotations, or read a copy of the samples with --format.");
    }
    String text = TypedText.decode(input.peek(0, (int) input.length()), diagnostics.name());
    try (JsonParser parser = FACTORY.createParser(text)) {
      Map<String, Object> root = object(read(parser, parser.nextToken()));
      if (root == null) {
        throw diagnostics.refuse("its metadata is not a JSON object. Check that it is SigMF.");
      }
      return root;
    } catch (StreamConstraintsException e) {
      throw diagnostics.refuse(
          "its metadata is past the limits of "
              + Limits.MAX_METADATA_TOKENS
              + " JSON tokens, "
              + Limits.MAX_METADATA_DEPTH
              + " levels of nesting or 1000 digits in a number. Simplify it.");
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String reason =
          e.getOriginalMessage().replaceFirst("(?s)( \\((start|for) |: was |: exp).*", "");
      throw diagnostics.refuse(
          "its metadata is not valid JSON"
              + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr())
              + ": "
              + Diagnostics.printable(reason, 100)
              + ". Correct it there.");
    }
  }

  /** Returns a value as a JSON object, or null if it is anything else. */
  @SuppressWarnings("unchecked")
  static @Nullable Map<String, Object> object(@Nullable Object value) {
    return value instanceof Map<?, ?> ? (Map<String, Object>) value : null;
  }

  static byte[] toBytes(Map<String, Object> root) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
      DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
      out.setPrettyPrinter(
          new DefaultPrettyPrinter().withObjectIndenter(indenter).withArrayIndenter(indenter));
      write(out, root);
      out.writeRaw('\n');
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write the metadata as JSON: " + e.getMessage(), e);
    }
    return bytes.toByteArray();
  }

  private static @Nullable Object read(JsonParser parser, @Nullable JsonToken token)
      throws IOException {
    if (token == JsonToken.START_OBJECT) {
      Map<String, Object> map = new LinkedHashMap<>(4);
      for (String name; (name = parser.nextFieldName()) != null; ) {
        Object value = read(parser, parser.nextToken());
        if (value != null) {
          map.put(name, value);
        }
      }
      return map;
    }
    if (token == JsonToken.START_ARRAY) {
      List<@Nullable Object> list = new ArrayList<>();
      for (JsonToken next; (next = parser.nextToken()) != JsonToken.END_ARRAY; ) {
        list.add(read(parser, next));
      }
      return list;
    }
    if (token == null || token == JsonToken.VALUE_NULL) {
      return null;
    }
    if (token.isBoolean()) {
      return parser.getBooleanValue();
    }
    return token.isNumeric() ? parser.getNumberValue() : parser.getText();
  }

  private static void write(JsonGenerator out, @Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        out.writeFieldName(String.valueOf(entry.getKey()));
        write(out, entry.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof List<?> list) {
      out.writeStartArray();
      for (Object item : list) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (value instanceof Double number
        && number == Math.rint(number)
        && Math.abs(number) < 1e15) {
      out.writeNumber(number.longValue());
    } else if (value instanceof BigInteger number) {
      out.writeNumber(number);
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      out.writeObject(value);
    } else {
      out.writeString(value.toString());
    }
  }
}
