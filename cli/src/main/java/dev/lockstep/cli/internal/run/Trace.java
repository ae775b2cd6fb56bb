package dev.lockstep.cli.internal.run;

import java.util.Arrays;

/**
 * A curve of any length in fixed memory. Each point is the mean of a stretch of values; when the
 * points run out, neighbours merge and the stretch doubles. NaN values are left out of the means.
 */
public final class Trace {
  private final double[] sumsOfX;
  private final double[] sumsOfY;
  private final long[] known;
  private long stretch = 1;
  private long count;

  /** Takes the most points to keep, an even number. */
  public Trace(int points) {
    sumsOfX = new double[points];
    sumsOfY = new double[points];
    known = new long[points];
  }

  /** Adds the next value. */
  public void add(double x, double y) {
    if (count == stretch * known.length) {
      halve();
    }
    int point = (int) (count++ / stretch);
    sumsOfX[point] += x;
    if (Double.isFinite(y)) {
      sumsOfY[point] += y;
      known[point]++;
    }
  }

  /** Returns a copy of the curve so far. */
  public Curve curve() {
    double[] x = new double[(int) ((count + stretch - 1) / stretch)];
    double[] y = new double[x.length];
    Arrays.setAll(x, i -> sumsOfX[i] / Math.min(stretch, count - i * stretch));
    Arrays.setAll(y, i -> sumsOfY[i] / known[i]);
    return new Curve(x, y);
  }

  private void halve() {
    for (int i = 0; i < known.length; i++) {
      boolean kept = 2 * i < known.length;
      sumsOfX[i] = kept ? sumsOfX[2 * i] + sumsOfX[2 * i + 1] : 0;
      sumsOfY[i] = kept ? sumsOfY[2 * i] + sumsOfY[2 * i + 1] : 0;
      known[i] = kept ? known[2 * i] + known[2 * i + 1] : 0;
    }
    stretch *= 2;
  }
}
