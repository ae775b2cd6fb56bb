package dev.lockstep.flowgraph.settings;

import static dev.lockstep.flowgraph.settings.TypedText.quote;

import dev.lockstep.flowgraph.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A kind of number with a unit, read and written the same way in every locale. A bare number is in
 * the base unit. Usage: {@code Quantity.FREQUENCY.parse("915 MHz")}.
 */
public enum Quantity {
  /** In hertz: {@code 915 MHz}, {@code 915M}, {@code 9.15e8}, {@code 915_000_000}. */
  FREQUENCY("a frequency", "915 MHz, 250 kHz or 9.15e8"),
  /** In samples or symbols a second: {@code 2 MS/s}, {@code 2 Msps}, {@code 250 kHz}. */
  RATE("a rate", "2 MS/s, 250 kHz or 2e6"),
  /** In seconds: {@code 2 s}, {@code 20 ms}, {@code 1.25 µs}, {@code 10 min}. */
  TIME("a time", "2 s, 20 ms or 1.25 us"),
  /** In radians: {@code 30 deg}, {@code 0.1}, {@code pi/30}. Beyond one turn it needs its unit. */
  ANGLE("an angle", "30 deg, 0.5 rad or pi/30"),
  /** In decibels: {@code 20 dB}. */
  DECIBELS("a level in decibels", "20 dB"),
  /** In parts per million: {@code 20 ppm}, {@code 500 ppb}. */
  PPM("a clock error", "20 ppm"),
  /** As a fraction of one: {@code 10%} and {@code 0.1} both give 0.1. */
  SHARE("a share", "10% or 0.1"),
  /** With no unit: {@code 0.35}, {@code -1e-3}. */
  NUMBER("a plain number", "0.5 or 1e-3"),
  /** A whole number: {@code 8000000}, {@code 8M}, {@code 8e6}. */
  COUNT("a whole number", "8, 8000 or 8M"),
  /** In bytes: {@code 64 MB} is 64·10^6 and {@code 64 MiB} is 64·2^20. */
  SIZE("a size", "64 MB or 2 GiB");

  private static final int MAX_LENGTH = 100;
  private static final Pattern PI_FORM =
      Pattern.compile(
          "(?i)([+-]?) ?(?:([\\d.,]+) ?\\*? ?)?pi(?: ?\\* ?([\\d.,]+))?(?: ?/ ?([\\d.,]+))?(?: ?rad)?");

  private final String noun;
  private final String examples;

  Quantity(String noun, String examples) {
    this.noun = noun;
    this.examples = examples;
  }

  /**
   * Returns the finite value in the base unit.
   *
   * @throws BadInputException with the reason, if the text is anything else
   */
  public double parse(String text) {
    double value = Double.parseDouble(exact(text).toString());
    if (Double.isInfinite(value)) {
      throw refusal(quote(text) + " is too large");
    }
    return value;
  }

  /** Like {@link #parse}, for a value that must be whole. It is exact over all of {@code long}. */
  public long parseWhole(String text) {
    BigDecimal value = exact(text);
    if (value.stripTrailingZeros().scale() > 0) {
      throw refusal(quote(text) + " is not a whole number");
    }
    if (value.toBigInteger().bitLength() >= Long.SIZE) {
      throw refusal(quote(text) + " is too large");
    }
    return value.longValueExact();
  }

  /** Writes a value with a handy unit, so that {@link #parse} gives exactly that value back. */
  public String format(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal exact = BigDecimal.valueOf(value);
    return switch (this) {
      case FREQUENCY -> scaled(exact, 0, "Hz", "kHz", "MHz", "GHz");
      case RATE -> scaled(exact, 0, "S/s", "kS/s", "MS/s", "GS/s");
      case TIME -> value == 0 ? "0 s" : scaled(exact, -9, "ns", "us", "ms", "s");
      case SIZE -> scaled(exact, 0, "B", "kB", "MB", "GB");
      case ANGLE -> angle(value);
      case DECIBELS -> digits(exact) + " dB";
      case PPM -> digits(exact) + " ppm";
      case SHARE -> digits(exact.movePointRight(2)) + "%";
      case NUMBER, COUNT -> digits(exact);
    };
  }

  private BigDecimal exact(String text) {
    if (text.length() > MAX_LENGTH) {
      throw refusal(quote(text) + " is too long for " + noun);
    }
    String tidy = TypedNumber.tidy(text);
    Matcher pi = PI_FORM.matcher(tidy);
    if (this == ANGLE && pi.matches()) {
      return multipleOfPi(pi, text);
    }
    TypedNumber number =
        TypedNumber.of(tidy).orElseThrow(() -> refusal(quote(text) + " is not " + noun));
    BigDecimal factor = Units.factor(this, number.unit());
    if (factor == null) {
      throw wrongUnit(text, number.unit());
    }
    if (this == ANGLE && number.unit().isEmpty() && Math.abs(number.value().doubleValue()) > 6.3) {
      throw new BadInputException(
          quote(text)
              + " is over a full turn in radians; write "
              + tidy
              + " deg or "
              + tidy
              + " rad");
    }
    return number.value().multiply(factor);
  }

  private BigDecimal multipleOfPi(Matcher pi, String text) {
    double value = pi.group(1).equals("-") ? -Math.PI : Math.PI;
    for (int group = 2; group <= 4; group++) {
      double operand = pi.group(group) == null ? 1 : NUMBER.parse(pi.group(group));
      value = group == 4 ? value / operand : value * operand;
    }
    if (!Double.isFinite(value)) {
      throw refusal(quote(text) + " divides by zero");
    }
    return BigDecimal.valueOf(value);
  }

  private BadInputException wrongUnit(String text, String unit) {
    for (Quantity other : values()) {
      if (unit.length() > 1 && Units.factor(other, unit) != null) {
        return refusal(quote(text) + " has the unit of " + other.noun + ", not of " + noun);
      }
    }
    boolean milli = unit.startsWith("m") && Units.factor(this, "M" + unit.substring(1)) != null;
    return refusal(
        milli
            ? quote(text) + " has a small m, which means milli, where mega is M"
            : quote(text) + " has the unit " + quote(unit) + ", which does not fit " + noun);
  }

  private BadInputException refusal(String cause) {
    return new BadInputException(cause + "; write it like " + examples);
  }

  private static String angle(double radians) {
    String degrees = digits(new BigDecimal(Math.toDegrees(radians % 1e6), new MathContext(9)));
    return ANGLE.parse(degrees + " deg") == radians
        ? degrees + " deg"
        : digits(BigDecimal.valueOf(radians)) + " rad";
  }

  private static String scaled(BigDecimal value, int firstExponent, String... units) {
    int exponent = value.signum() == 0 ? 0 : value.precision() - value.scale() - 1;
    int step = Math.max(0, Math.min(units.length - 1, (exponent - firstExponent) / 3));
    return digits(value.scaleByPowerOfTen(-firstExponent - 3 * step)) + " " + units[step];
  }

  private static String digits(BigDecimal value) {
    BigDecimal bare = value.stripTrailingZeros();
    return Math.abs(bare.scale()) > 20 ? bare.toString() : bare.toPlainString();
  }
}
