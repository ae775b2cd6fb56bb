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

  /**
   * The pilot was heard, but its phase is not told: {@code calibration: timing}.
   *
   * @param frame the pilot's frame
   * @param sinceFrame the frame in which it was last heard, or {@code frame} if in none
   * @param offsetHz its mean frequency error between the two
   * @param delaySamples how late it arrived
   * @param snr its power over the noise in this measurement, as a ratio
   */
  record Timed(long frame, long sinceFrame, double offsetHz, double delaySamples, double snr)
      implements Sighting {
    /** Refuses values that no receiver would send. */
    public Timed {
      if (sinceFrame < 0
          || sinceFrame > frame
          || !(Math.abs(offsetHz) < 1e8 && Math.abs(delaySamples) < 1e6 && snr > 1e-9)) {
        throw new IllegalArgumentException("a pilot's offset, delay or SNR is out of range");
      }
    }
  }

  /**
   * The pilot was found elsewhere in the frame: the transmitter is to move by as much.
   *
   * @param frame the frame that the pilot was meant for
   * @param lateSamples how late it arrived; negative if the receiver lost samples
   */
  record Slipped(long frame, double lateSamples) implements Sighting {
    /** Refuses values that no receiver would send. */
    public Slipped {
      if (frame < 0 || !(Math.abs(lateSamples) < 1e9)) {
        throw new IllegalArgumentException("a slip is out of range");
      }
    }
  }

  /** This pilot was too faint to use: the transmitter is to carry on as it predicts. */
  record Faint() implements Sighting {}
}
