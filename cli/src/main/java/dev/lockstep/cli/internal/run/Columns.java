package dev.lockstep.cli.internal.run;

import java.util.ArrayList;
import java.util.List;

/** Lines a table up for the terminal. */
public final class Columns {
  private Columns() {}

  /**
   * Returns a line for each row, with the first {@code words} columns flush left, the rest right.
   */
  public static List<String> lines(List<List<String>> rows, int words) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        line.append(i < words ? row.get(i) + padding : padding + row.get(i)).append("   ");
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }
}
