package dev.lockstep.cli.internal.page;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Text for people to read, the same under every locale. */
public final class Text {
  /** Stands for a value that is not known. */
  public static final String UNKNOWN = "n/a";

  private static final String[] PREFIXES = {"p", "n", "µ", "m", "", "k", "M", "G", "T"};
  private static final int NO_PREFIX = 4;

  private Text() {}

  /** Returns the number with so many decimals, or {@link #UNKNOWN} if it is not finite. */
  public static String fixed(double value, int decimals) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString()
        : UNKNOWN;
  }

  /** Returns the number with so many decimals and then its unit, or {@link #UNKNOWN}. */
  public static String fixed(double value, int decimals, String unit) {
    return Double.isFinite(value) ? fixed(value, decimals) + unit : UNKNOWN;
  }

  /** Returns a quantity such as {@code 915 MHz}, to at most so many significant digits. */
  public static String quantity(double value, int digits, String unit) {
    if (!Double.isFinite(value)) {
      return UNKNOWN;
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(digits));
    int thousands = value == 0 ? 0 : Math.floorDiv(rounded.precision() - rounded.scale() - 1, 3);
    thousands = Math.max(-NO_PREFIX, Math.min(NO_PREFIX, thousands));
    return rounded.movePointLeft(3 * thousands).stripTrailingZeros().toPlainString()
        + " "
        + PREFIXES[NO_PREFIX + thousands]
        + unit;
  }

  /** Makes any text safe inside an HTML or XML element or quoted attribute. */
  static String escape(String text) {
    StringBuilder out = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            c -> {
              switch (c) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                case '\'' -> out.append("&#39;");
                default -> out.appendCodePoint(allowedInXml(c) ? c : 0xFFFD);
              }
            });
    return out.toString();
  }

  /** Returns a text file that lies beside a class in the jar. */
  public static String resource(Class<?> beside, String name) {
    try (InputStream in = Objects.requireNonNull(beside.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean allowedInXml(int c) {
    return c == '\n'
        || c == '\t'
        || (c >= 0x20 && c < 0xD800)
        || (c >= 0xE000 && c < 0xFFFE)
        || c > 0xFFFF;
  }
}
