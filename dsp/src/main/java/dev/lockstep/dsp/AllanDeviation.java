package dev.lockstep.dsp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The overlapping Allan deviation σ(τ) of a clock: how much its fractional frequency changes from
 * one average over τ to the next. With time errors x that are τ₀ apart, and τ = m·τ₀,
 *
 * <pre>σ²(τ) = mean of (x[n + 2m] − 2x[n + m] + x[n])² / 2τ²</pre>
 *
 * <p>{@code AllanDeviation.ofPhase(radians, 915e6, 0.016).fit(0.02, 0.2).whiteFm()}
 */
public final class AllanDeviation {
  private static final int FACTORS_PER_DECADE = 8;
  private static final int TERMS = 3;
  private static final int REWEIGHTINGS = 4;

  private final double[] timeErrors;
  private final double intervalSeconds;

  /**
   * The noise of a clock and of its measurement: σ²(τ) = 3r/τ² + q₁/τ + q₂τ/3.
   *
   * @param whitePhase r, the variance of each time error's measurement, in s²
   * @param whiteFm q₁, in seconds
   * @param randomWalkFm q₂, per second
   */
  public record Noise(double whitePhase, double whiteFm, double randomWalkFm) {
    /** Returns the Allan deviation that this noise gives. */
    public double at(double tauSeconds) {
      double[] terms = terms(tauSeconds);
      return Math.sqrt(whitePhase * terms[0] + whiteFm * terms[1] + randomWalkFm * terms[2]);
    }
  }

  private AllanDeviation(double[] timeErrors, double intervalSeconds) {
    if (timeErrors.length < 3) {
      throw new IllegalArgumentException(
          "an Allan deviation needs at least 3 phases or 2 frequencies");
    }
    if (!(intervalSeconds > 0) || !Arrays.stream(timeErrors).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "an Allan deviation needs finite readings, and an interval above 0");
    }
    this.timeErrors = timeErrors;
    this.intervalSeconds = intervalSeconds;
  }

  /** Takes a carrier's unwrapped phase at even intervals, with no gap. */
  public static AllanDeviation ofPhase(double[] radians, double carrierHz, double intervalSeconds) {
    return new AllanDeviation(
        Arrays.stream(radians).map(rad -> rad / (2 * Math.PI * carrierHz)).toArray(),
        intervalSeconds);
  }

  /** Takes a carrier's mean frequency, or its offset, over each interval, with no dead time. */
  public static AllanDeviation ofFrequency(
      double[] hertz, double carrierHz, double intervalSeconds) {
    double[] timeErrors = new double[hertz.length + 1];
    for (int n = 0; n < hertz.length; n++) {
      // A constant offset changes nothing, and would use up the sum's precision.
      timeErrors[n + 1] = timeErrors[n] + (hertz[n] - hertz[0]) / carrierHz * intervalSeconds;
    }
    return new AllanDeviation(timeErrors, intervalSeconds);
  }

  /** Returns the τ to plot: about eight in each decade, up to a quarter of the record. */
  public double[] tausSeconds() {
    int longest = Math.max(1, (timeErrors.length - 1) / 4);
    return IntStream.iterate(0, step -> step + 1)
        .mapToDouble(step -> Math.rint(Math.pow(10, (double) step / FACTORS_PER_DECADE)))
        .takeWhile(factor -> factor <= longest)
        .distinct()
        .map(factor -> factor * intervalSeconds)
        .toArray();
  }

  /** Returns σ at the whole number of intervals that is nearest to τ, up to half the record. */
  public double at(double tauSeconds) {
    return Math.sqrt(variance(tauSeconds, false));
  }

  private double variance(double tauSeconds, boolean withoutDrift) {
    double factor = Math.rint(tauSeconds / intervalSeconds);
    int m = (int) Preconditions.within("τ in intervals", factor, 1, (timeErrors.length - 1) >> 1);
    int count = timeErrors.length - 2 * m;
    double sum = 0;
    double squares = 0;
    for (int n = 0; n < count; n++) {
      double change = timeErrors[n + 2 * m] - 2 * timeErrors[n + m] + timeErrors[n];
      sum += change;
      squares += change * change;
    }
    double tau = m * intervalSeconds;
    return Math.max(0, squares - (withoutDrift ? sum * sum / count : 0)) / (2 * tau * tau * count);
  }

  /**
   * Fits the noise to the points of {@link #tausSeconds} within a range, by least squares with no
   * term below 0. A steady drift in frequency is taken out first. Phases that were measured against
   * another clock give the sum of the two clocks' noise.
   *
   * @throws IllegalArgumentException if the range holds fewer than three points
   */
  public Noise fit(double shortestSeconds, double longestSeconds) {
    double[] taus =
        Arrays.stream(tausSeconds())
            .filter(tau -> tau >= shortestSeconds * 0.999 && tau <= longestSeconds * 1.001)
            .toArray();
    if (taus.length < TERMS) {
      throw new IllegalArgumentException("a fit needs three averaging times; give a longer record");
    }
    double[] measured = Arrays.stream(taus).map(tau -> variance(tau, true)).toArray();
    Noise noise = new Noise(0, 0, 0);
    double[] expected = measured;
    for (int pass = 0;
        pass < REWEIGHTINGS && Arrays.stream(expected).allMatch(v -> v > 0);
        pass++) {
      Noise fitted = solve(taus, measured, expected);
      expected = Arrays.stream(taus).map(tau -> Math.pow(fitted.at(tau), 2)).toArray();
      noise = fitted;
    }
    return noise;
  }

  private static double[] terms(double tau) {
    return new double[] {3 / (tau * tau), 1 / tau, tau / 3};
  }

  /** A point's error goes as its expected value times √τ. Every subset of the terms is tried. */
  private static Noise solve(double[] taus, double[] measured, double[] expected) {
    RealMatrix model = new Array2DRowRealMatrix(taus.length, TERMS);
    RealVector target = new ArrayRealVector(taus.length);
    for (int row = 0; row < taus.length; row++) {
      double weight = 1 / (expected[row] * Math.sqrt(taus[row]));
      model.setRowVector(row, new ArrayRealVector(terms(taus[row])).mapMultiply(weight));
      target.setEntry(row, measured[row] * weight);
    }
    RealVector best = new ArrayRealVector(TERMS);
    for (int subset = 1; subset < 1 << TERMS; subset++) {
      RealMatrix scaling = new Array2DRowRealMatrix(TERMS, TERMS);
      for (int term = 0; term < TERMS; term++) {
        scaling.setEntry(
            term, term, ((subset >> term) & 1) / model.getColumnVector(term).getNorm());
      }
      RealVector levels =
          scaling.operate(
              new SingularValueDecomposition(model.multiply(scaling)).getSolver().solve(target));
      if (levels.getMinValue() >= 0
          && model.operate(levels).getDistance(target) < model.operate(best).getDistance(target)) {
        best = levels;
      }
    }
    return new Noise(best.getEntry(0), best.getEntry(1), best.getEntry(2));
  }
}
