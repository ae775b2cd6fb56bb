package dev.lockstep.cli.internal.page;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** One axis of a chart: its range, where a value falls on it, and round ticks. */
record Axis(double low, double high, boolean logarithmic) {
  private static final int INTERVALS = 6;
  private static final double SLACK = 1e-9;
  private static final double LARGEST = 1e300;

  /** What the chart's author asked of an axis. A NaN limit follows the data. */
  record Request(double low, double high, boolean logarithmic) {
    static final Request AUTOMATIC = new Request(Double.NaN, Double.NaN, false);
  }

  /** Fits an axis to the values; {@code rounded} widens the free ends to the next tick. */
  static Axis fit(Request request, DoubleStream values, boolean rounded) {
    boolean log = request.logarithmic();
    DoubleSummaryStatistics data =
        values.filter(v -> usable(v, log)).map(v -> log ? Math.log10(v) : v).summaryStatistics();
    boolean freeLow = !usable(request.low(), log);
    boolean freeHigh = !usable(request.high(), log);
    double low = data.getCount() == 0 ? 0 : data.getMin();
    double high = data.getCount() == 0 ? 1 : data.getMax();
    low = freeLow ? low : scaled(request.low(), log);
    high = freeHigh ? high : scaled(request.high(), log);
    if (high - low <= Math.max(Math.abs(low) * 1e-12, 1 / LARGEST)) {
      double margin = Math.abs(low) < 1 / LARGEST ? 1 : Math.abs(low) / 10;
      high = low + margin;
      low -= freeLow ? margin : 0;
    }
    if (rounded) {
      double step = log ? 1 : step(high - low);
      low = freeLow ? Math.floor(low / step + SLACK) * step : low;
      high = freeHigh ? Math.max(low + step, Math.ceil(high / step - SLACK) * step) : high;
    }
    return new Axis(low, high, log);
  }

  /** Returns 0 at the low end and 1 at the high end, or NaN if the value has no place. */
  double fraction(double value) {
    return usable(value, logarithmic)
        ? (scaled(value, logarithmic) - low) / (high - low)
        : Double.NaN;
  }

  /** Returns round values within the range, few enough that their labels fit on a phone. */
  List<Double> ticks() {
    if (!logarithmic) {
      return multiples(low, high, step(high - low));
    }
    List<Double> ticks = new ArrayList<>();
    double[] leads = high - low <= 2.5 ? new double[] {1, 2, 5} : new double[] {1};
    for (double decade : multiples(Math.floor(low), high, Math.ceil((high - low) / INTERVALS))) {
      for (double lead : leads) {
        double tick = lead * Math.pow(10, decade);
        if (fraction(tick) > -SLACK && fraction(tick) < 1 + SLACK) {
          ticks.add(tick);
        }
      }
    }
    double from = Math.pow(10, low);
    double to = Math.pow(10, high);
    return ticks.size() >= 2 ? ticks : multiples(from, to, step(to - from));
  }

  /** Returns a tick's label: plain digits, or an exponent where those would be long. */
  String label(double tick) {
    BigDecimal value = new BigDecimal(tick).round(new MathContext(13)).stripTrailingZeros();
    String plain = value.toPlainString();
    int exponent = value.precision() - value.scale() - 1;
    String brief = value.movePointLeft(exponent).toPlainString() + "e" + exponent;
    double size = logarithmic ? tick : Math.max(Math.abs(low), Math.abs(high));
    boolean extreme = tick != 0 && (size >= 1e6 || size < 1e-3);
    return (extreme && brief.length() < plain.length() ? brief : plain).replace('-', '−');
  }

  private static List<Double> multiples(double from, double to, double step) {
    List<Double> ticks = new ArrayList<>();
    for (long i = (long) Math.ceil(from / step - SLACK); i <= to / step + SLACK; i++) {
      ticks.add(i * step);
    }
    return ticks;
  }

  private static double step(double span) {
    double power = Math.pow(10, Math.floor(Math.log10(span / INTERVALS)));
    double lead = span / INTERVALS / power - SLACK;
    return power * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
  }

  private static boolean usable(double value, boolean log) {
    return Math.abs(value) < LARGEST && (!log || value > 1 / LARGEST);
  }

  private static double scaled(double value, boolean log) {
    return log ? Math.log10(value) : value;
  }
}
