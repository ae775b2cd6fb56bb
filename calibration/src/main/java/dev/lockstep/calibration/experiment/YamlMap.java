package dev.lockstep.calibration.experiment;

import dev.lockstep.flowgraph.settings.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes keys in order, as a person would: with units, and with quotes only where needed. */
final class YamlMap {
  private static final Pattern PLAIN = Pattern.compile("(?!(?i:null)$)-?[\\w/][\\w/.%+ -]*(?<! )");

  private final List<String> lines = new ArrayList<>();

  YamlMap text(String key, Object value) {
    return line(key, scalar(value.toString()));
  }

  YamlMap choice(String key, Enum<?> value) {
    return text(key, value.name().toLowerCase(Locale.ROOT));
  }

  YamlMap quantity(String key, Quantity kind, double value) {
    return text(key, kind.format(value));
  }

  YamlMap orAuto(String key, Quantity kind, OptionalDouble value) {
    return text(key, value.isPresent() ? kind.format(value.getAsDouble()) : "auto");
  }

  YamlMap texts(String key, List<String> values) {
    return line(
        key, values.stream().map(YamlMap::scalar).collect(Collectors.joining(", ", "[", "]")));
  }

  /** Adds a map in braces, on one line. */
  YamlMap map(String key, YamlMap value) {
    return line(key, value.inBraces());
  }

  /** Adds a map with one key on each line. */
  YamlMap section(String key, YamlMap value) {
    lines.add(key + ":");
    value.lines.forEach(line -> lines.add("  " + line));
    return this;
  }

  /** Adds a list with one map on each line. */
  YamlMap maps(String key, List<YamlMap> values) {
    lines.add(key + (values.isEmpty() ? ": []" : ":"));
    values.forEach(value -> lines.add("  - " + value.inBraces()));
    return this;
  }

  @Override
  public String toString() {
    return String.join("\n", lines) + "\n";
  }

  private String inBraces() {
    return "{" + String.join(", ", lines) + "}";
  }

  private YamlMap line(String key, String value) {
    lines.add(scalar(key) + ": " + value);
    return this;
  }

  private static String scalar(String text) {
    if (PLAIN.matcher(text).matches()) {
      return text;
    }
    StringBuilder quoted = new StringBuilder("\"");
    text.codePoints()
        .forEach(
            c -> {
              if (c == '"' || c == '\\') {
                quoted.append('\\').appendCodePoint(c);
              } else if ((c >= ' ' && c <= '~') || Character.isLetter(c)) {
                quoted.appendCodePoint(c);
              } else {
                quoted.append(String.format(Locale.ROOT, c > 0xFFFF ? "\\U%08x" : "\\u%04x", c));
              }
            });
    return quoted.append('"').toString();
  }
}
