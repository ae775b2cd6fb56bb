package dev.lockstep.dsp.internal;

/** The gains of a second-order loop with a damping of 1/√2, for a detector of slope 1. */
record LoopGains(double proportional, double integral) {
  /** Takes the loop bandwidth in radians a step, as GNU Radio's control loops do. */
  static LoopGains of(double bandwidth) {
    if (!(bandwidth >= 0 && bandwidth <= 0.5)) {
      throw new IllegalArgumentException("the loop bandwidth is " + bandwidth + "; give 0 to 0.5");
    }
    double damped = Math.sqrt(2) * bandwidth;
    double scale = 1 + damped + bandwidth * bandwidth;
    return new LoopGains(2 * damped / scale, 4 * bandwidth * bandwidth / scale);
  }

  /** Keeps a value within ±limit, and turns NaN into 0 so that one bad sample does no harm. */
  static double limited(double value, double limit) {
    return Double.isNaN(value) ? 0 : Math.max(-limit, Math.min(limit, value));
  }
}
