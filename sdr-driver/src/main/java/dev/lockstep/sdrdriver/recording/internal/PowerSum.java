package dev.lockstep.sdrdriver.recording.internal;

/**
 * A count of samples and their power.
 *
 * @param notFinite how many of the samples are NaN or infinite
 * @param energy Σ|z|² over the others
 */
public record PowerSum(long samples, long notFinite, double energy) {
  static final PowerSum NONE = new PowerSum(0, 0, 0);

  /** Returns the mean |z|² of the finite samples, or NaN if there are none. */
  public double meanPower() {
    return energy / (double) (samples - notFinite);
  }

  /** Warns of an impossible level, and of samples that are not finite and what became of them. */
  public void warn(Diagnostics diagnostics, String consequence) {
    diagnostics.checkLevel(meanPower());
    if (notFinite > 0) {
      diagnostics.warn(
          notFinite + " of " + samples + " samples are NaN or infinite, and " + consequence + ".");
    }
  }

  PowerSum plus(PowerSum other) {
    return new PowerSum(
        samples + other.samples, notFinite + other.notFinite, energy + other.energy);
  }
}
