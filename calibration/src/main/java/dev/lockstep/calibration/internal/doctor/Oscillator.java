package dev.lockstep.calibration.internal.doctor;

import java.util.List;

/**
 * The stability of one radio's carrier. Movement in the room looks the same, and is included.
 *
 * @param allan its Allan deviation with steady drift taken out; empty if that is not known
 * @param whiteFm q₁, in seconds, or NaN
 * @param randomWalkFm q₂, per second, or NaN
 */
public record Oscillator(List<Point> allan, double whiteFm, double randomWalkFm) {
  static final Oscillator UNKNOWN = new Oscillator(List.of(), Double.NaN, Double.NaN);

  /**
   * The Allan deviation at one averaging time.
   *
   * @param tauSeconds the averaging time
   * @param deviation as measured, or NaN where the other radios' noise hides it
   * @param floor what the pilots' noise alone would give
   */
  public record Point(double tauSeconds, double deviation, double floor) {}

  /** Returns the deviation at τ, along straight lines on logarithmic axes, or NaN outside them. */
  public double at(double tauSeconds) {
    for (int n = 1; n < allan.size(); n++) {
      Point below = allan.get(n - 1);
      Point above = allan.get(n);
      if (below.tauSeconds <= tauSeconds && tauSeconds <= above.tauSeconds) {
        double share =
            Math.log(tauSeconds / below.tauSeconds) / Math.log(above.tauSeconds / below.tauSeconds);
        return below.deviation * Math.pow(above.deviation / below.deviation, share);
      }
    }
    return Double.NaN;
  }
}
