package dev.lockstep.calibration.sync.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Predicts a carrier's phase, and learns how noisy its oscillators are. It is a bank of Kalman
 * filters of phase, frequency and drift, one for each noise level on a grid, whose predictions are
 * weighted by how well each has explained the recent pilots (Magill's multiple-model estimator).
 *
 * <p>The phase's variance grows as q₁t + q₂t³/3. Each filter is written out for three states,
 * because all run for every pilot and must not allocate.
 */
public final class CarrierFilter {
  /**
   * The grid, in rad² a second and rad² a second³. It runs from cables on one clock to over ten
   * times a pair of plain crystals at 6 GHz. Steps this coarse cost under 2% in error variance.
   */
  private static final double[] WHITE_FM = grid(1e-5, 4, 13);

  private static final double[] RANDOM_WALK_FM = grid(1e-4, 6, 14);

  /** The drift is taken to change about as much as the frequency does, in this time. */
  private static final double DRIFT_SECONDS = 10;

  private static final double MEMORY_PILOTS = 256;

  /** A surprise of five standard deviations is a jump of the phase, not noise. */
  private static final double JUMP = 25;

  private static final double UNKNOWN = 1e6;

  /** Filters this far behind the best, in log-likelihood, have no weight to speak of. */
  private static final double NEGLIGIBLE = -12;

  private final Model[] models;
  private double seconds;
  private double phase;
  private double rate;
  private double drift;
  private double rateVariance;

  /** Makes a filter that learns the noise. */
  public CarrierFilter() {
    this(WHITE_FM, RANDOM_WALK_FM);
  }

  /** Makes a filter that chooses among the given q₁ and q₂. */
  CarrierFilter(double[] whiteFm, double[] randomWalkFm) {
    models = new Model[whiteFm.length * randomWalkFm.length];
    Arrays.setAll(
        models, n -> new Model(whiteFm[n % whiteFm.length], randomWalkFm[n / whiteFm.length]));
  }

  private static double[] grid(double first, double ratio, int count) {
    return DoubleStream.iterate(first, value -> value * ratio).limit(count).toArray();
  }

  /**
   * Starts from a phase of 0, which the first measurement replaces, and a known frequency. What has
   * been learnt of the noise is kept.
   *
   * @param rate in radians a second, as is its standard error
   * @param driftError the RMS drift to expect, in radians a second²
   */
  public void start(double seconds, double rate, double rateError, double driftError) {
    this.seconds = seconds;
    this.rate = rate;
    phase = 0;
    drift = 0;
    rateVariance = rateError * rateError;
    for (Model model : models) {
      model.start(rate, rateVariance, driftError * driftError);
    }
  }

  /** Lets the next measurement replace the phase, as after a slip. */
  public void forgetPhase() {
    for (Model model : models) {
      model.forgetPhase();
    }
  }

  /** Returns the phase predicted for any time. */
  public double phaseAt(double time) {
    double dt = time - seconds;
    return phase + dt * (rate + dt * drift / 2);
  }

  /** Returns the frequency predicted for any time, in radians a second. */
  public double rateAt(double time) {
    return rate + (time - seconds) * drift;
  }

  /**
   * Takes a phase that is known up to whole turns, no older than the one before, and returns it
   * with its turns.
   */
  public double measure(double time, double measuredRad, double variance) {
    double expected = phaseAt(time);
    double unwrapped = expected + Math.IEEEremainder(measuredRad - expected, 2 * Math.PI);
    double best = Double.NEGATIVE_INFINITY;
    for (Model model : models) {
      model.advance(time - seconds);
      if (!model.measure(unwrapped, variance)) {
        // A filter that is too quiet for the present must not be left behind for good.
        model.jump(unwrapped, variance, rateAt(time), drift, rateVariance);
      }
      best = Math.max(best, model.score);
    }
    seconds = time;
    blend(best);
    return unwrapped;
  }

  private void blend(double best) {
    double total = 0;
    phase = 0;
    rate = 0;
    drift = 0;
    rateVariance = 0;
    for (Model model : models) {
      if (model.score - best > NEGLIGIBLE) {
        double weight = StrictMath.exp(model.score - best);
        total += weight;
        phase += weight * model.phase;
        rate += weight * model.rate;
        drift += weight * model.drift;
        rateVariance += weight * model.p11;
      }
    }
    phase /= total;
    rate /= total;
    drift /= total;
    rateVariance /= total;
  }

  /** One Kalman filter, with its covariance p and its fading log-likelihood. */
  private static final class Model {
    final double q1;
    final double q2;
    double score;
    double phase;
    double rate;
    double drift;
    double p00;
    double p01;
    double p02;
    double p11;
    double p12;
    double p22;

    Model(double q1, double q2) {
      this.q1 = q1;
      this.q2 = q2;
    }

    void start(double knownRate, double rateVariance, double driftVariance) {
      phase = 0;
      rate = knownRate;
      drift = 0;
      p11 = rateVariance;
      p12 = 0;
      p22 = driftVariance;
      forgetPhase();
    }

    void forgetPhase() {
      p00 = UNKNOWN;
      p01 = 0;
      p02 = 0;
    }

    void advance(double dt) {
      double half = dt * dt / 2;
      phase += dt * rate + half * drift;
      rate += dt * drift;
      double a0 = p00 + dt * p01 + half * p02;
      double a1 = p01 + dt * p11 + half * p12;
      double a2 = p02 + dt * p12 + half * p22;
      double b1 = p11 + dt * p12;
      double b2 = p12 + dt * p22;
      p00 = a0 + dt * a1 + half * a2 + dt * (q1 + q2 * dt * dt / 3);
      p01 = a1 + dt * a2 + q2 * half;
      p02 = a2;
      p11 = b1 + dt * b2 + q2 * dt;
      p12 = b2;
      p22 += dt * q2 / (DRIFT_SECONDS * DRIFT_SECONDS);
    }

    /** Returns false, having only scored it, for a measurement that is a jump to this filter. */
    boolean measure(double measured, double variance) {
      double error = measured - phase;
      double total = p00 + variance;
      double surprise = error * error / total;
      score -= score / MEMORY_PILOTS + (StrictMath.log(total) + Math.min(surprise, JUMP)) / 2;
      if (surprise > JUMP) {
        return false;
      }
      phase += p00 / total * error;
      rate += p01 / total * error;
      drift += p02 / total * error;
      p22 -= p02 * p02 / total;
      p12 -= p01 * p02 / total;
      p11 -= p01 * p01 / total;
      p02 *= variance / total;
      p01 *= variance / total;
      p00 *= variance / total;
      return true;
    }

    void jump(double measured, double variance, double newRate, double newDrift, double spread) {
      forgetPhase();
      phase = measured;
      p00 = variance;
      rate = newRate;
      drift = newDrift;
      p11 = Math.max(p11, spread);
    }
  }
}
