package dev.lockstep.cli.internal.study;

import static dev.lockstep.flowgraph.settings.TypedText.quote;

import dev.lockstep.flowgraph.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One {@code --vary}: a key and its values, with every range written out. */
record Variation(String key, List<Value> values) {
  private static final String NUMBER =
      "([+-]?(?:\\d{1,30}(?:\\.\\d{1,30})?|\\.\\d{1,30})(?:[eE][+-]?\\d{1,2})?) *([\\p{L}%°/]*) *";
  private static final Pattern RANGE =
      Pattern.compile(NUMBER + "\\.\\. *" + NUMBER + "(?:(?:\\.\\.|:) *(x?)" + NUMBER + ")?");
  private static final Pattern COLON_RANGE = Pattern.compile(NUMBER + "(?::" + NUMBER + "){1,2}");

  /** Reads {@code KEY=ITEM,ITEM,…}, where an item is a value or {@code FROM..TO[..STEP]}. */
  static Variation parse(String typed) {
    int equals = typed.indexOf('=');
    String key = equals < 0 ? "" : typed.substring(0, equals).strip();
    if (key.isEmpty()) {
      throw refusal(typed, "write it like --vary transmitters=4,8,16");
    }
    List<Value> values = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (String item : items(typed, typed.substring(equals + 1))) {
      for (String text : expand(typed, item)) {
        Value value = Value.of(key, text);
        if (!seen.add(value.cell())) {
          throw refusal(typed, quote(text) + " comes twice; give each value once");
        }
        values.add(value);
      }
      requireRoom(typed, values.size());
    }
    return new Variation(FlatSettings.dotted(key), List.copyOf(values));
  }

  /** Returns whether the values can lie along an axis. */
  boolean isNumeric() {
    return values.stream().allMatch(Value::isNumber);
  }

  /** Splits at the commas that are outside brackets and quotes. */
  private static List<String> items(String typed, String list) {
    List<String> items = new ArrayList<>();
    int start = 0;
    int depth = 0;
    char openQuote = 0;
    char before = ',';
    for (int i = 0; i < list.length(); i++) {
      char c = list.charAt(i);
      if (openQuote != 0) {
        openQuote = c == openQuote ? 0 : openQuote;
      } else if ((c == '"' || c == '\'') && ",:[{".indexOf(before) >= 0) {
        openQuote = c;
      } else if (c == '[' || c == '{') {
        depth++;
      } else if (c == ']' || c == '}') {
        depth--;
      } else if (c == ',' && depth == 0) {
        items.add(list.substring(start, i).strip());
        start = i + 1;
      }
      before = c == ' ' ? before : c;
    }
    items.add(list.substring(start).strip());
    if (depth != 0 || openQuote != 0) {
      throw refusal(typed, "a bracket or quote has no partner");
    }
    if (items.contains("")) {
      throw refusal(typed, "a value is missing; put one comma between each two values");
    }
    return items;
  }

  private static List<String> expand(String typed, String item) {
    if (COLON_RANGE.matcher(item).matches()) {
      throw refusal(typed, "write a range as FROM..TO..STEP, such as 0..20..5dB");
    }
    Matcher range = RANGE.matcher(item);
    if (!range.matches()) {
      return List.of(item);
    }
    List<String> units =
        Stream.of(range.group(2), range.group(4), range.group(7))
            .filter(unit -> unit != null && !unit.isEmpty())
            .distinct()
            .toList();
    if (units.size() > 1) {
      throw refusal(typed, "a range takes one unit, not " + String.join(" and ", units));
    }
    BigDecimal from = new BigDecimal(range.group(1));
    BigDecimal to = new BigDecimal(range.group(3));
    BigDecimal step = range.group(6) == null ? BigDecimal.ONE : new BigDecimal(range.group(6));
    List<BigDecimal> numbers =
        "x".equals(range.group(5))
            ? byFactor(typed, from, to, step)
            : byStep(typed, from, to, step.abs());
    String unit = String.join("", units);
    return numbers.stream().map(each -> each.stripTrailingZeros().toPlainString() + unit).toList();
  }

  private static List<BigDecimal> byStep(
      String typed, BigDecimal from, BigDecimal to, BigDecimal step) {
    if (step.signum() == 0) {
      throw refusal(typed, "a range's step cannot be 0");
    }
    BigDecimal steps = to.subtract(from).abs().divideToIntegralValue(step);
    requireRoom(typed, steps.doubleValue() + 1);
    BigDecimal signed = to.compareTo(from) < 0 ? step.negate() : step;
    return Stream.iterate(from, signed::add).limit(steps.longValue() + 1).toList();
  }

  private static List<BigDecimal> byFactor(
      String typed, BigDecimal from, BigDecimal to, BigDecimal factor) {
    if (from.signum() <= 0 || to.compareTo(from) < 0 || factor.compareTo(BigDecimal.ONE) <= 0) {
      throw refusal(typed, "a range with a factor must rise from above 0, such as 2..64..x2");
    }
    List<BigDecimal> numbers =
        Stream.iterate(
                from,
                each -> each.compareTo(to) <= 0,
                each -> each.multiply(factor, MathContext.DECIMAL64))
            .limit(Study.MAX_POINTS + 1L)
            .toList();
    requireRoom(typed, numbers.size());
    return numbers;
  }

  private static void requireRoom(String typed, double count) {
    if (count > Study.MAX_POINTS) {
      throw refusal(
          typed,
          "too many values: a study holds at most " + Study.MAX_POINTS + "; take a larger step");
    }
  }

  private static BadInputException refusal(String typed, String cause) {
    return new BadInputException("--vary " + quote(typed) + ": " + cause);
  }
}
