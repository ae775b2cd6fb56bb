package dev.lockstep.flowgraph.settings;

import static dev.lockstep.flowgraph.settings.TypedText.quote;

import dev.lockstep.flowgraph.BadInputException;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A number as people type it, read exactly, and the unit that follows it. */
record TypedNumber(BigDecimal value, String unit) {
  private static final Pattern PARTS =
      Pattern.compile("([+-]?) ?([.,]?\\d(?:[\\d_.,']| (?=\\d))*)([eE][+-]?\\d{1,3})? ?(\\D*)");
  private static final Pattern BARE =
      Pattern.compile("[+-]?(?!0\\d)(\\d++\\.?\\d*+|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern PLAIN = Pattern.compile("\\d+\\.?\\d*|\\.\\d+");
  private static final Pattern AMBIGUOUS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[1-9]\\d{0,2}([ ,'])\\d{3}(\\1\\d{3})*(\\.\\d*)?");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("\\d+,\\d+");

  /** Folds the look-alikes that word processors put in: wide digits, dashes, odd spaces, µ. */
  static String tidy(String text) {
    if (text.chars().allMatch(c -> c > ' ' && c < 0x7F)) {
      return text;
    }
    // Superscripts must not fold into digits: 10⁶ is not 106.
    String guarded = text.replace('º', '°').replace('˚', '°').replaceAll("\\p{No}", "?");
    return Normalizer.normalize(guarded, Normalizer.Form.NFKC)
        .replaceAll("[\\p{Pd}−]", "-")
        .replaceAll("\\p{Cf}", "")
        .replaceAll("\\s+", " ")
        .replace('’', '\'')
        .replace('μ', 'u')
        .replace("π", "pi")
        .strip();
  }

  /**
   * Says whether text reads as several bare numbers with spaces between. In {@code 1 000 000} it
   * does not, since nobody writes a number as 000.
   */
  static boolean areSeveral(String text) {
    String[] words = tidy(text).split(" ", -1);
    return words.length > 1 && Arrays.stream(words).allMatch(BARE.asMatchPredicate());
  }

  /** Splits tidied text, or returns nothing if it does not start with a number. */
  static Optional<TypedNumber> of(String text) {
    Matcher parts = PARTS.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String digits = parts.group(2).replace("_", "");
    if (AMBIGUOUS.matcher(digits).matches()) {
      throw new BadInputException(
          quote(text)
              + " is ambiguous, as a comma can mark thousands or decimals; write "
              + text.replace(",", "")
              + " or "
              + text.replace(',', '.'));
    }
    if (GROUPED.matcher(digits).matches()) {
      digits = digits.replaceAll("[ ,']", "");
    } else if (DECIMAL_COMMA.matcher(digits).matches()) {
      digits = digits.replace(',', '.');
    }
    if (!PLAIN.matcher(digits).matches()) {
      return Optional.empty();
    }
    String exponent = parts.group(3) == null ? "" : parts.group(3);
    return Optional.of(
        new TypedNumber(new BigDecimal(parts.group(1) + digits + exponent), parts.group(4)));
  }
}
