package dev.lockstep.calibration.experiment;

/**
 * How the receiver measures a slot's amplitude.
 *
 * @param type the method
 * @param guard the share of a slot that is left out, 0 to 0.9
 */
public record EstimatorSettings(Type type, double guard) {
  /** The method of measuring. */
  public enum Type {
    /** Correlation with the known message. */
    MATCHED,
    /** Received power less the noise. */
    POWER
  }
}
