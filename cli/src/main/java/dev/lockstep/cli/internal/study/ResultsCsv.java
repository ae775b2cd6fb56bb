package dev.lockstep.cli.internal.study;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Writes {@code results.csv}. An unknown value is an empty cell. */
final class ResultsCsv {
  private static final Pattern FORMULA = Pattern.compile("[\\s\\p{Z}]*[-=+@＝＋－＠].*");

  private ResultsCsv() {}

  static void write(Results results, Consumer<String> out) {
    Study study = results.study();
    List<String> header = new ArrayList<>();
    study.variations().forEach(each -> header.add(text(each.key())));
    header.add("seed");
    Arrays.stream(Measure.values()).forEach(measure -> header.add(measure.column()));
    header.addAll(List.of("beam", "status", "error", "warnings"));
    out.accept(String.join(",", header) + "\n");
    for (Row row : results.rows()) {
      List<String> cells = new ArrayList<>();
      for (Value value : study.pointOf(row.run()).values()) {
        cells.add(value.isNumber() ? value.cell() : text(value.text()));
      }
      cells.add(Long.toString(study.seedOf(row.run())));
      Arrays.stream(row.numbers()).forEach(number -> cells.add(number(number)));
      cells.add(Boolean.toString(row.beam()));
      cells.add(row.failed() ? "failed" : "complete");
      cells.add(text(row.error()));
      cells.add(text(row.warnings()));
      out.accept(String.join(",", cells) + "\n");
    }
  }

  /** Puts an apostrophe before what a spreadsheet would take for a formula, and quotes the rest. */
  static String text(String text) {
    String line = text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
    String inert = FORMULA.matcher(line).matches() ? "'" + line : line;
    return inert.matches("[\\w.]*") ? inert : '"' + inert.replace("\"", "\"\"") + '"';
  }

  /** Returns digits that read back exactly. Those of Double.toString vary with the JDK. */
  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return "";
    }
    BigDecimal exact = new BigDecimal(value);
    for (int digits = 15; ; digits++) {
      BigDecimal rounded = exact.round(new MathContext(digits));
      if (Double.parseDouble(rounded.toString()) == value) {
        return rounded.stripTrailingZeros().toPlainString();
      }
    }
  }
}
