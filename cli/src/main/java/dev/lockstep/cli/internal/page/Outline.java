package dev.lockstep.cli.internal.page;

import java.util.stream.IntStream;

/** Builds the SVG path of one series in a box of a given size. */
final class Outline {
  private static final double OVERSHOOT = 100;
  private static final int MOST_DOTS = 5000;

  private final Axis across;
  private final Axis up;
  private final int width;
  private final int height;
  private final StringBuilder path = new StringBuilder();

  Outline(Axis across, Axis up, int width, int height) {
    this.across = across;
    this.up = up;
    this.width = width;
    this.height = height;
  }

  /** Returns the path data for the series. */
  String of(Series series) {
    double[] x = series.x();
    double[] y = series.y();
    switch (series.mark()) {
      case LINE, FAINT, DASHED -> line(x, y);
      case POINTS -> addDots(x, y);
      case BARS -> bars(x, y);
      case BAND -> polygon(x, y);
      case RAYS -> segment(left(0), top(0), left(x[0]), top(y[0]));
      case LEVEL -> segment(0, top(y[0]), width, top(y[0]));
      case MOMENT -> segment(left(x[0]), 0, left(x[0]), height);
      case CIRCLE -> circle(x[1]);
    }
    return path.toString();
  }

  /** Returns a dot at each point, as a stroke of no length, which stays round when stretched. */
  String dots(Series series) {
    addDots(series.x(), series.y());
    return path.toString();
  }

  private void addDots(double[] x, double[] y) {
    for (int i = 0; i < x.length; i += 1 + (x.length - 1) / MOST_DOTS) {
      double left = left(x[i]);
      double top = top(y[i]);
      if (left > -1 && left < width + 1 && top > -1 && top < height + 1) {
        point('M', left, top);
        path.append("h0");
      }
    }
  }

  /** Of the points that share a pixel column, keeps the first, lowest, highest and last. */
  private void line(double[] x, double[] y) {
    boolean joined = false;
    int end;
    for (int first = 0; first < x.length; first = end) {
      end = first + 1;
      if (Double.isNaN(left(x[first]) + top(y[first]))) {
        joined = false;
        continue;
      }
      int lowest = first;
      int highest = first;
      double column = Math.floor(left(x[first]));
      while (end < x.length && Math.floor(left(x[end])) == column && !Double.isNaN(top(y[end]))) {
        lowest = y[end] < y[lowest] ? end : lowest;
        highest = y[end] > y[highest] ? end : highest;
        end++;
      }
      int previous = -1;
      for (int i :
          new int[] {first, Math.min(lowest, highest), Math.max(lowest, highest), end - 1}) {
        if (i != previous) {
          point(joined ? 'L' : 'M', left(x[i]), top(y[i]));
          path.append(joined ? "" : "h0");
          joined = true;
        }
        previous = i;
      }
    }
  }

  private void bars(double[] edges, double[] heights) {
    double base = Double.isNaN(top(0)) ? height : top(0);
    for (int i = 0; i < heights.length; i++) {
      double gap = Math.min(0.5, (left(edges[i + 1]) - left(edges[i])) / 10);
      if (!Double.isNaN(gap + top(heights[i]))) {
        point('M', left(edges[i]) + gap, base);
        point('L', left(edges[i]) + gap, top(heights[i]));
        point('L', left(edges[i + 1]) - gap, top(heights[i]));
        point('L', left(edges[i + 1]) - gap, base);
        path.append('z');
      }
    }
  }

  private void polygon(double[] x, double[] y) {
    for (int i = 0; i < x.length; i++) {
      if (!Double.isNaN(left(x[i]) + top(y[i]))) {
        point(path.isEmpty() ? 'M' : 'L', left(x[i]), top(y[i]));
      }
    }
  }

  private void circle(double radius) {
    double[] angles = IntStream.rangeClosed(0, 90).mapToDouble(i -> i * Math.PI / 45).toArray();
    for (int i = 0; i < angles.length && !Double.isNaN(left(radius) + top(radius)); i++) {
      point(
          i == 0 ? 'M' : 'L',
          left(radius * Math.cos(angles[i])),
          top(radius * Math.sin(angles[i])));
    }
  }

  private void segment(double fromLeft, double fromTop, double toLeft, double toTop) {
    if (!Double.isNaN(fromLeft + fromTop + toLeft + toTop)) {
      point('M', fromLeft, fromTop);
      point('L', toLeft, toTop);
    }
  }

  private void point(char verb, double left, double top) {
    path.append(verb).append(Math.round(left * 10) / 10.0);
    path.append(' ').append(Math.round(top * 10) / 10.0);
  }

  private double left(double value) {
    return width * limit(across.fraction(value));
  }

  private double top(double value) {
    return height * (1 - limit(up.fraction(value)));
  }

  private static double limit(double fraction) {
    return Math.max(-OVERSHOOT, Math.min(OVERSHOOT, fraction));
  }
}
