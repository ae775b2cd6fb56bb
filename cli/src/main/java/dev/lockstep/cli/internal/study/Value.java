package dev.lockstep.cli.internal.study;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * One value of a varied key.
 *
 * @param text as typed
 * @param number what it comes to in {@code unit}, or NaN if it is no number
 * @param unit the unit in which settings take a bare number; empty if none was typed
 */
record Value(String text, double number, String unit) {
  private static final Pattern KEY_OF_TEXT =
      Pattern.compile("(.*\\.)?(path|graph|keys|antenna|type|seed)");
  private static final List<Map.Entry<Quantity, String>> BARE_UNITS =
      List.of(
          Map.entry(Quantity.NUMBER, ""),
          Map.entry(Quantity.DECIBELS, "dB"),
          Map.entry(Quantity.TIME, "s"),
          Map.entry(Quantity.FREQUENCY, "Hz"),
          Map.entry(Quantity.RATE, "S/s"),
          Map.entry(Quantity.SHARE, ""),
          Map.entry(Quantity.PPM, "ppm"),
          Map.entry(Quantity.ANGLE, "rad"),
          Map.entry(Quantity.SIZE, "B"));

  static Value of(String key, String text) {
    if (!KEY_OF_TEXT.matcher(key).matches()) {
      for (Map.Entry<Quantity, String> kind : BARE_UNITS) {
        double number = read(kind.getKey(), text);
        if (!Double.isNaN(number)) {
          return new Value(text, number, kind.getValue());
        }
      }
    }
    return new Value(text, Double.NaN, "");
  }

  boolean isNumber() {
    return !Double.isNaN(number);
  }

  /** Returns the bare number, or else the text. Either means the same to {@code --set}. */
  String cell() {
    return isNumber() ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString() : text;
  }

  private static double read(Quantity quantity, String text) {
    try {
      return quantity.parse(text);
    } catch (BadInputException otherKind) {
      return Double.NaN;
    }
  }
}
