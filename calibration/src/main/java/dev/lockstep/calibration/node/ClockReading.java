package dev.lockstep.calibration.node;

/**
 * What a transmitter made of the report of one pilot. Phases are those of its carrier against the
 * receiver's, with every correction taken out and whole turns counted.
 *
 * @param transmitter its place in the experiment
 * @param frame the frame that held the pilot
 * @param track a number that changes whenever the count of turns starts afresh, as after a slip
 * @param seconds when the pilot was sent, on the transmitter's clock
 * @param latencySeconds how long after that the report began to act on the air
 * @param phaseRad the phase as measured
 * @param variance the noise of that measurement, in rad²
 * @param fittedRad the phase as filtered
 * @param rate the filtered frequency, in radians a second
 * @param drift the filtered drift, in radians a second²
 */
public record ClockReading(
    int transmitter,
    long frame,
    long track,
    double seconds,
    double latencySeconds,
    double phaseRad,
    double variance,
    double fittedRad,
    double rate,
    double drift) {

  /** Returns the phase that the transmitter would correct at a time, had it heard nothing more. */
  public double predictedRad(double atSeconds) {
    double dt = atSeconds - seconds;
    return fittedRad + dt * (rate + dt * drift / 2);
  }
}
