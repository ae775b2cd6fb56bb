package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.SlotReading;

/** What only the simulated air knows. It goes to reports, never to a node. */
interface Truth {
  /** Radios and recordings give no truth. */
  Truth UNKNOWN = new Truth() {};

  /** Returns the gain of the message in a slot that was just received. */
  default double gainOf(SlotReading reading) {
    return Double.NaN;
  }

  /** Returns the gain of everything sent in the last tenth of the run so far. */
  default double lastTenthGain() {
    return Double.NaN;
  }

  /** Returns each transmitter's amplitude gain, or none. */
  default double[] levels() {
    return new double[0];
  }
}
