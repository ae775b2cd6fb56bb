package dev.lockstep.cli.internal.run;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Points to draw. Nothing changes the arrays. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Curve(double[] x, double[] y) {
  /** Returns whether any point is known. */
  public boolean isDrawable() {
    return Arrays.stream(y).anyMatch(Double::isFinite);
  }

  /** Returns the last x, or NaN. */
  double end() {
    return x.length == 0 ? Double.NaN : x[x.length - 1];
  }

  /** Returns y at a place, by linear interpolation, and the nearer end's y outside the curve. */
  public double at(double place) {
    if (Double.isNaN(place)) {
      return place;
    }
    int found = Arrays.binarySearch(x, place);
    int after = found >= 0 ? found : -found - 1;
    if (after == 0 || after == x.length) {
      return y[Math.min(after, x.length - 1)];
    }
    double share = (place - x[after - 1]) / (x[after] - x[after - 1]);
    return y[after - 1] + share * (y[after] - y[after - 1]);
  }

  /** Returns the curve without the gaps of up to {@code longest} points, such as pilots leave. */
  public Curve bridged(int longest) {
    int[] kept = IntStream.range(0, y.length).filter(i -> !isInGap(i, longest)).toArray();
    return new Curve(
        Arrays.stream(kept).mapToDouble(i -> x[i]).toArray(),
        Arrays.stream(kept).mapToDouble(i -> y[i]).toArray());
  }

  private boolean isInGap(int index, int longest) {
    int before = index;
    int after = index;
    while (before >= 0 && after - before <= longest + 1 && Double.isNaN(y[before])) {
      before--;
    }
    while (after < y.length && after - before <= longest + 1 && Double.isNaN(y[after])) {
      after++;
    }
    return after > before && after - before <= longest + 1;
  }
}
