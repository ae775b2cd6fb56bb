package dev.lockstep.cli.internal.graph;

import dev.lockstep.cli.internal.page.Chart;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.WelchSpectrum;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Draws captures of one stream of numbers, and keeps their spectra for a waterfall. */
final class StreamCharts {
  private static final int MAX_BINS = 256;
  private static final int MIN_BINS = 16;
  private static final int WATERFALL_ROWS = 48;
  private static final int TIME_POINTS = 128;
  private static final int CONSTELLATION_POINTS = 1000;
  private static final int HISTOGRAM_BINS = 40;

  /** Stands for a power of 0. It is far below the rounding error of a float at full scale. */
  private static final double FLOOR_DB = -200;

  /** The colours span this much, so that an empty bin does not wash the signal out. */
  private static final double WATERFALL_RANGE_DB = 100;

  private final boolean complex;
  private final double rateHz;
  private final Deque<double[]> spectra = new ArrayDeque<>();
  private IqBuffer samples = new IqBuffer(0);

  /** Takes the stream's rate, or NaN if it has none. */
  StreamCharts(boolean complex, double rateHz) {
    this.complex = complex;
    this.rateHz = rateHz;
  }

  /** Takes the newest capture, with Q of 0 for a real stream. */
  void add(IqBuffer capture) {
    samples = capture;
    int bins = Math.min(MAX_BINS * (complex ? 1 : 2), Integer.highestOneBit(capture.length()));
    if (bins < MIN_BINS) {
      return;
    }
    WelchSpectrum welch = new WelchSpectrum(bins);
    welch.add(capture, 0, capture.length());
    double[] levels = new double[complex ? bins : bins / 2];
    int first = bins - levels.length;
    double perHz = bins / (Double.isNaN(rateHz) ? 1 : rateHz);
    for (int bin = 0; bin < levels.length; bin++) {
      // A real stream's negative frequencies mirror the positive, and are counted with them.
      double power = welch.power(first + bin) * (complex || bin == 0 ? 1 : 2);
      levels[bin] = Math.max(FLOOR_DB, 10 * Math.log10(power * perHz));
    }
    spectra.removeIf(old -> old.length != levels.length);
    spectra.addFirst(levels);
    if (spectra.size() > WATERFALL_ROWS) {
      spectra.removeLast();
    }
  }

  List<Chart> charts() {
    List<Chart> charts = new ArrayList<>();
    if (!spectra.isEmpty()) {
      charts.addAll(List.of(spectrum(), waterfall()));
    }
    charts.addAll(List.of(timePlot(), complex ? constellation() : histogram()));
    return charts;
  }

  /** Returns the newest spectrum, from the lowest frequency up. */
  double[] levelsDb() {
    return spectra.getFirst();
  }

  private Chart spectrum() {
    double[] levels = levelsDb();
    double[] frequencies = new double[levels.length];
    Arrays.setAll(frequencies, bin -> lowEdge() + (highEdge() - lowEdge()) * bin / levels.length);
    // Whole tens of decibels, so that the axis holds still from one capture to the next.
    DoubleSummaryStatistics range =
        Arrays.stream(levels).filter(Double::isFinite).summaryStatistics();
    return overFrequency("Spectrum", densityUnit())
        .yRange(10 * Math.floor(range.getMin() / 10), 10 * Math.floor(range.getMax() / 10) + 10)
        .line("", frequencies, levels);
  }

  private Chart waterfall() {
    double[][] values = new double[spectra.getFirst().length][WATERFALL_ROWS];
    Arrays.stream(values).forEach(column -> Arrays.fill(column, Double.NaN));
    double low = Double.POSITIVE_INFINITY;
    double high = FLOOR_DB;
    int row = WATERFALL_ROWS;
    for (double[] levels : spectra) {
      row--;
      for (int bin = 0; bin < levels.length; bin++) {
        values[bin][row] = levels[bin];
        low = levels[bin] < low ? levels[bin] : low;
        high = levels[bin] > high ? levels[bin] : high;
      }
    }
    low = Math.max(Math.min(low, high), high - WATERFALL_RANGE_DB);
    return overFrequency("Waterfall", "Captures, newest at 0")
        .yRange(-WATERFALL_ROWS, 0)
        .heatMap(densityUnit(), values, 10 * Math.floor(low / 10), 10 * Math.floor(high / 10) + 10);
  }

  private Chart overFrequency(String title, String upLabel) {
    String unit =
        Double.isNaN(rateHz) ? "cycles a sample" : List.of("Hz", "kHz", "MHz").get(thousands());
    return new Chart(title, "Frequency (" + unit + ")", upLabel).xRange(lowEdge(), highEdge());
  }

  private String densityUnit() {
    return Double.isNaN(rateHz) ? "dBFS" : "dBFS/Hz";
  }

  private int thousands() {
    return rateHz >= 2e6 ? 2 : rateHz >= 2e3 ? 1 : 0;
  }

  private double highEdge() {
    return Double.isNaN(rateHz) ? 0.5 : rateHz / 2 / Math.pow(1e3, thousands());
  }

  private double lowEdge() {
    return complex ? -highEdge() : 0;
  }

  private Chart timePlot() {
    double[] times = new double[Math.min(TIME_POINTS, samples.length())];
    double step = Double.isNaN(rateHz) ? 1 : Math.pow(1e3, thousands()) / rateHz;
    Arrays.setAll(times, n -> n * step);
    String unit = Double.isNaN(rateHz) ? "samples" : List.of("s", "ms", "µs").get(thousands());
    Chart chart = new Chart("Time plot", "Time (" + unit + ")", "Value");
    chart.line(complex ? "I" : "", times, first(samples.i(), TIME_POINTS));
    return complex ? chart.line("Q", times, first(samples.q(), TIME_POINTS)) : chart;
  }

  private Chart constellation() {
    double[] i = first(samples.i(), CONSTELLATION_POINTS);
    double[] q = first(samples.q(), CONSTELLATION_POINTS);
    return new Chart("Constellation", "I", "Q")
        .square(extent(Math.max(peak(i), peak(q))))
        .points("", i, q);
  }

  private Chart histogram() {
    double[] values = first(samples.i(), samples.length());
    double extent = extent(peak(values));
    double low = Arrays.stream(values).anyMatch(value -> value < 0) ? -extent : 0;
    return new Chart("Histogram", "Value", "Density")
        .histogram("", values, low, extent, HISTOGRAM_BINS);
  }

  /** Rounds up to a power of √2, so that the axes hold still from one capture to the next. */
  private static double extent(double peak) {
    return peak == 0 ? 1 : Math.pow(2, Math.ceil(2 * Math.log(1.05 * peak) / Math.log(2)) / 2);
  }

  private static double peak(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
  }

  private static double[] first(float[] plane, int count) {
    double[] values = new double[Math.min(count, plane.length)];
    Arrays.setAll(values, n -> plane[n]);
    return values;
  }
}
