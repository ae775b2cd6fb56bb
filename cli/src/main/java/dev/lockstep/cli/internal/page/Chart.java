package dev.lockstep.cli.internal.page;

import dev.lockstep.cli.internal.page.Series.Mark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A labelled chart, for a {@link Page} or as an SVG file of its own.
 *
 * <pre>{@code
 * new Chart("Convergence", "Slot", "Gain").yRange(0, 1)
 *     .line("simulated", slots, gains)
 *     .dashed("model", slots, model).colour(0)
 *     .level("ideal", 1);
 * }</pre>
 *
 * <p>Each series takes the next colour, and has no entry in the legend if its name is empty. A
 * value that is not finite leaves a gap. Long lines are thinned, keeping their peaks.
 */
public final class Chart {
  /** How many series can be told apart by their colours. */
  public static final int DISTINCT_COLOURS = 8;

  private static final List<String> COLOURS =
      List.of(
          "#2f7de1", "#e8710a", "#1fa46f", "#d6409f", "#8e6be0", "#16a5b8", "#c29a08", "#e5484d");
  private static final String GUIDE = "#8590a0";
  private static final double[] NONE = {};

  private final String title;
  private final String acrossLabel;
  private final String upLabel;
  private final List<Series> series = new ArrayList<>();
  private Axis.Request x = Axis.Request.AUTOMATIC;
  private Axis.Request y = Axis.Request.AUTOMATIC;
  private @Nullable HeatMap heatMap;
  private String caption = "";
  private boolean square;
  private int nextColour;

  /** Starts an empty chart. Put each axis's unit in its label. */
  public Chart(String title, String acrossLabel, String upLabel) {
    this.title = title;
    this.acrossLabel = acrossLabel;
    this.upLabel = upLabel;
  }

  /** Fixes the x axis; a NaN end follows the data. */
  public Chart xRange(double low, double high) {
    x = new Axis.Request(low, high, x.logarithmic());
    return this;
  }

  /** Fixes the y axis; a NaN end follows the data. */
  public Chart yRange(double low, double high) {
    y = new Axis.Request(low, high, y.logarithmic());
    return this;
  }

  /** Makes the x axis logarithmic. */
  public Chart logX() {
    x = new Axis.Request(x.low(), x.high(), true);
    return this;
  }

  /** Makes the y axis logarithmic. */
  public Chart logY() {
    y = new Axis.Request(y.low(), y.high(), true);
    return this;
  }

  /** Makes a square with both axes from {@code -extent} to {@code extent}: the complex plane. */
  public Chart square(double extent) {
    square = true;
    return xRange(-extent, extent).yRange(-extent, extent);
  }

  /** Adds a sentence or two that a page shows below the chart. */
  public Chart caption(String text) {
    caption = text;
    return this;
  }

  /** Adds a solid line. */
  public Chart line(String name, double[] x, double[] y) {
    return add(name, Mark.LINE, x, y);
  }

  /** Adds a thin, pale line, for noisy data or one trial of many. */
  public Chart faint(String name, double[] x, double[] y) {
    return add(name, Mark.FAINT, x, y);
  }

  /** Adds a dashed line. */
  public Chart dashed(String name, double[] x, double[] y) {
    return add(name, Mark.DASHED, x, y);
  }

  /** Shades the area between two lines, with no entry in the legend. */
  public Chart band(double[] x, double[] low, double[] high) {
    return add("", Mark.BAND, thereAndBack(x, x), thereAndBack(low, high));
  }

  /** Adds dots. */
  public Chart points(String name, double[] x, double[] y) {
    return add(name, Mark.POINTS, x, y);
  }

  /** Adds a line from the origin to a dot: a phasor. */
  public Chart ray(String name, double x, double y) {
    return add(name, Mark.RAYS, new double[] {x}, new double[] {y});
  }

  /** Adds bars: bar i spans {@code edges[i]} to {@code edges[i + 1]}. */
  public Chart bars(String name, double[] edges, double[] heights) {
    return add(name, Mark.BARS, edges, heights);
  }

  /** Adds a histogram of the values, as a probability density over bins of equal width. */
  public Chart histogram(String name, double[] values, double low, double high, int bins) {
    double width = (high - low) / bins;
    double[] edges = new double[bins + 1];
    Arrays.setAll(edges, i -> low + i * width);
    double[] density = new double[bins];
    for (double value : values) {
      if (value >= low && value <= high) {
        density[Math.min(bins - 1, (int) ((value - low) / width))] += 1 / (width * values.length);
      }
    }
    return bars(name, edges, density);
  }

  /** Adds a grey horizontal guide. */
  public Chart level(String name, double y) {
    series.add(new Series(name, Mark.LEVEL, GUIDE, NONE, new double[] {y}));
    return this;
  }

  /** Adds a grey vertical guide. */
  public Chart moment(String name, double x) {
    series.add(new Series(name, Mark.MOMENT, GUIDE, new double[] {x}, NONE));
    return this;
  }

  /** Adds a grey circle about the origin. */
  public Chart circle(String name, double radius) {
    double[] ends = {-radius, radius};
    series.add(new Series(name, Mark.CIRCLE, GUIDE, ends, ends));
    return this;
  }

  /**
   * Fills the chart with {@code values[column][row]}, one pixel each, row 0 at the bottom. The grid
   * spans {@link #xRange} and {@link #yRange}. Colours run from {@code low} to {@code high}, and a
   * NaN end follows the data.
   */
  public Chart heatMap(String label, double[][] values, double low, double high) {
    if (values.length > 0 && values[0].length > 0) {
      DoubleStream all = Arrays.stream(values).flatMapToDouble(Arrays::stream);
      heatMap = HeatMap.of(label, values, Axis.fit(new Axis.Request(low, high, false), all, true));
    }
    return this;
  }

  /** Gives the series just added the colour with this index, and goes on from there. */
  public Chart colour(int index) {
    Series last = series.remove(series.size() - 1);
    nextColour = index;
    return add(last.name(), last.mark(), last.x(), last.y());
  }

  /** Returns the chart as a complete SVG document. */
  public String svg() {
    return new Figure(this).svg();
  }

  /** Returns the chart's title. */
  public String title() {
    return title;
  }

  Plot plot() {
    Axis across = Axis.fit(x, series.stream().flatMapToDouble(s -> Arrays.stream(s.x())), false);
    Axis up = Axis.fit(y, series.stream().flatMapToDouble(Chart::heights), true);
    boolean onlyMarks = series.stream().allMatch(s -> s.mark() == Mark.POINTS);
    if (onlyMarks) {
      across = Axis.fit(x, series.stream().flatMapToDouble(s -> Arrays.stream(s.x())), true);
    }
    return new Plot(across, up, acrossLabel, upLabel, List.copyOf(series), heatMap);
  }

  String captionText() {
    return caption;
  }

  boolean isSquare() {
    return square;
  }

  private static double[] thereAndBack(double[] there, double[] back) {
    double[] both = new double[there.length + back.length];
    Arrays.setAll(both, i -> i < there.length ? there[i] : back[both.length - 1 - i]);
    return both;
  }

  private static DoubleStream heights(Series series) {
    DoubleStream heights = Arrays.stream(series.y());
    return series.mark() == Mark.BARS ? DoubleStream.concat(heights, DoubleStream.of(0)) : heights;
  }

  private Chart add(String name, Mark mark, double[] x, double[] y) {
    if (x.length != y.length + (mark == Mark.BARS ? 1 : 0)) {
      throw new IllegalArgumentException(name + " has " + x.length + " x and " + y.length + " y");
    }
    String colour = COLOURS.get(Math.floorMod(nextColour++, COLOURS.size()));
    series.add(new Series(name, mark, colour, x.clone(), y.clone()));
    return this;
  }
}
