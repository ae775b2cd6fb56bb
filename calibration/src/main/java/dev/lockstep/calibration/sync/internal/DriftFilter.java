package dev.lockstep.calibration.sync.internal;

/**
 * A Kalman filter for a clock: a value and its rate, where the value's variance grows as q₁t +
 * q₂t³/3. Two outliers in a row are taken as a jump.
 *
 * <p>Written out for two states, because it runs for every pilot and must not allocate.
 */
final class DriftFilter {
  private static final double OUTLIER_SIGMAS = 5;
  private static final double UNKNOWN = 1e9;

  private final double period;
  private double whiteNoise;
  private double rateNoise;
  private double seconds;
  private double value;
  private double rate;
  private double valueVariance;
  private double covariance;
  private double rateVariance;
  private int outliers;
  private int jumps;

  /** Makes a filter whose measurements wrap around after {@code period}, or never if infinite. */
  DriftFilter(double period) {
    this.period = period;
  }

  /** Sets q₁, in units² a second, and q₂, in units² a second³. */
  void setNoise(double whiteNoise, double rateNoise) {
    this.whiteNoise = whiteNoise;
    this.rateNoise = rateNoise;
  }

  /** Starts from a guess of the value, which the first measurement replaces, and a known rate. */
  void start(double seconds, double value, double rate, double rateError) {
    this.seconds = seconds;
    this.value = value;
    this.rate = rate;
    valueVariance = UNKNOWN;
    covariance = 0;
    rateVariance = rateError * rateError;
    outliers = 0;
    jumps = 0;
  }

  /** Starts again from a new guess of the value, and keeps the rate. */
  void restart(double time, double guess) {
    start(time, guess, rate, Math.sqrt(rateVariance));
  }

  /** Returns the value predicted for any time. */
  double valueAt(double time) {
    return value + rate * (time - seconds);
  }

  /** Returns the rate, in units a second. */
  double rate() {
    return rate;
  }

  /** Takes a measurement, no older than the one before. */
  void measure(double time, double measured, double variance) {
    double dt = time - seconds;
    advance(dt);
    double innovation = Math.IEEEremainder(measured - value, period);
    if (innovation * innovation > OUTLIER_SIGMAS * OUTLIER_SIGMAS * (valueVariance + variance)) {
      if (++outliers < 2) {
        return;
      }
      // Jumps that follow each other closely mean that the rate is wrong.
      if (++jumps > 1 && dt > 0) {
        rateVariance += innovation * innovation / (dt * dt);
      }
      valueVariance = UNKNOWN;
      covariance = 0;
    } else if (outliers == 0 && valueVariance < variance) {
      jumps = 0;
    }
    outliers = 0;
    double total = valueVariance + variance;
    value += valueVariance / total * innovation;
    rate += covariance / total * innovation;
    rateVariance -= covariance * covariance / total;
    covariance *= variance / total;
    valueVariance *= variance / total;
  }

  private void advance(double dt) {
    seconds += dt;
    value += rate * dt;
    valueVariance +=
        dt * (2 * covariance + dt * rateVariance + whiteNoise + rateNoise * dt * dt / 3);
    covariance += dt * (rateVariance + rateNoise * dt / 2);
    rateVariance += rateNoise * dt;
  }
}
