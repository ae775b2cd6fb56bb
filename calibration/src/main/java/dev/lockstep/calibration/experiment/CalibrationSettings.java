package dev.lockstep.calibration.experiment;

/**
 * How transmitters are found and aligned before the message starts.
 *
 * @param mode whether to calibrate
 * @param timeoutSeconds how long to wait for a transmitter that is not heard
 */
public record CalibrationSettings(Mode mode, double timeoutSeconds) {
  /** Whether to calibrate. */
  public enum Mode {
    /** Unless the streams are known to start aligned. */
    AUTO,
    /** Always. */
    ON,
    /** Never. */
    OFF,
    /** Always, but feeding back only timing and frequency, as the paper assumes. */
    TIMING
  }
}
