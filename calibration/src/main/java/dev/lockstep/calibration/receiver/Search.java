package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.calibration.sync.internal.BeaconCorrelator;
import dev.lockstep.dsp.IqBuffer;
import java.util.Map;

/** One way of finding transmitters. It is given only the slots in which somebody is wanted. */
interface Search {
  /** Takes the slot at {@code offset}, and adds whom it finds. */
  void take(
      long slot, IqBuffer samples, int offset, SearchOrder order, Map<Integer, Sighting> found);

  static Sighting sighting(BeaconCorrelator.Fix fix) {
    return new Sighting.Found(fix.period(), fix.sample(), fix.offsetHz(), fix.offsetErrorHz());
  }
}
