package dev.lockstep.calibration.node;

/** What the receiver made of one transmitter in one frame. */
public sealed interface Sighting {
  /** Not heard: the transmitter is to send its beacon. */
  record Missing() implements Sighting {}

  /**
   * The beacon was found: the transmitter is to move to the receiver's timeline and send pilots.
   *
   * @param beaconPeriod the number that one period of the beacon carried
   * @param sample the receiver's sample at which that period began
   * @param offsetHz how far the transmitter's carrier lies above the receiver's
   * @param offsetErrorHz the standard error of that offset
   */
  record Found(int beaconPeriod, double sample, double offsetHz, double offsetErrorHz)
      implements Sighting {}

  /**
   * The pilot was heard.
   *
   * @param frame the pilot's frame
   * @param phaseRad its phase on arrival
   * @param delaySamples how late it arrived
   * @param snr its power over the noise in this measurement, as a ratio
   */
  record Heard(long frame, double phaseRad, double delaySamples, double snr) implements Sighting {}

  /** This pilot was too faint to use: the transmitter is to carry on as it predicts. */
  record Faint() implements Sighting {}
}
