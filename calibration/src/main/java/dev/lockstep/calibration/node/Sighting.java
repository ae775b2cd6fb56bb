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
      implements Sighting {
    /** Refuses values that no receiver would send. */
    public Found {
      if (!(Math.abs(sample) < 0x1p52 && Math.abs(offsetHz) < 1e8)
          || !(offsetErrorHz >= 0 && offsetErrorHz < 1e8)) {
        throw new IllegalArgumentException("a beacon's time or offset is out of range");
      }
    }
  }

  /**
   * The pilot was heard.
   *
   * @param frame the pilot's frame
   * @param phaseRad its phase on arrival
   * @param delaySamples how late it arrived
   * @param snr its power over the noise in this measurement, as a ratio
   */
  record Heard(long frame, double phaseRad, double delaySamples, double snr) implements Sighting {
    /** Refuses values that no receiver would send. */
    public Heard {
      if (frame < 0 || !(Math.abs(phaseRad) < 7 && Math.abs(delaySamples) < 1e6 && snr > 1e-9)) {
        throw new IllegalArgumentException("a pilot's phase, delay or SNR is out of range");
      }
    }
  }

  /** This pilot was too faint to use: the transmitter is to carry on as it predicts. */
  record Faint() implements Sighting {}
}
