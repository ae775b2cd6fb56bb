package dev.lockstep.cli.internal.figures;

import dev.lockstep.cli.internal.page.Chart;
import dev.lockstep.cli.internal.page.Text;
import java.util.stream.IntStream;

/** A chart and its CSV, filled together so that they cannot differ. A row is series, x and y. */
final class Panel {
  private final String name;
  private final Chart chart;
  private final StringBuilder csv = new StringBuilder();

  /** An axis: its label on the chart, and its column in the CSV. */
  record Axis(String label, String column) {
    static final Axis SLOT = new Axis("Slot", "slot");
    static final Axis GAIN = new Axis("Gain (amplitude over the ideal)", "gain");
    static final Axis AMPLITUDE = new Axis("Received amplitude y", "amplitude");
  }

  Panel(String name, String title, Axis across, Axis up) {
    this.name = name;
    this.chart = new Chart(title, across.label(), up.label());
    csv.append("series,").append(across.column()).append(',').append(up.column()).append('\n');
  }

  /** Adds a solid line with a value for each slot from 1. */
  Chart line(String series, double[] bySlot) {
    return line(series, slots(bySlot), bySlot);
  }

  Chart line(String series, double[] x, double[] y) {
    tabulate(series, x, y);
    return chart.line(series, x, y);
  }

  Chart dashed(String series, double[] bySlot) {
    return dashed(series, slots(bySlot), bySlot);
  }

  Chart dashed(String series, double[] x, double[] y) {
    tabulate(series, x, y);
    return chart.dashed(series, x, y);
  }

  Chart points(String series, double[] x, double[] y) {
    tabulate(series, x, y);
    return chart.points(series, x, y);
  }

  /** Adds bars of one width; the CSV gives their centres. */
  Chart bars(String series, double[] centres, double[] heights) {
    tabulate(series, centres, heights);
    double width = centres[1] - centres[0];
    double[] edges =
        IntStream.rangeClosed(0, centres.length)
            .mapToDouble(i -> centres[0] + (i - 0.5) * width)
            .toArray();
    return chart.bars(series, edges, heights);
  }

  String name() {
    return name;
  }

  Chart chart() {
    return chart;
  }

  String csv() {
    return csv.toString();
  }

  /** Writes a number for a CSV cell, which is empty if it is unknown. */
  static String cell(double value) {
    if (!Double.isFinite(value)) {
      return "";
    }
    return Text.fixed(value, value == Math.rint(value) ? 0 : 8);
  }

  private void tabulate(String series, double[] x, double[] y) {
    for (int i = 0; i < x.length; i++) {
      csv.append(series).append(',').append(cell(x[i])).append(',').append(cell(y[i])).append('\n');
    }
  }

  private static double[] slots(double[] bySlot) {
    return IntStream.rangeClosed(1, bySlot.length).asDoubleStream().toArray();
  }
}
