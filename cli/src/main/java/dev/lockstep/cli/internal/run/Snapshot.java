package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.receiver.BeamLevels;
import dev.lockstep.dsp.IqBuffer;
import java.util.List;

/**
 * A run so far, copied so that it can be drawn at leisure.
 *
 * @param gain the mean over the latest slots: true where that is known, and otherwise estimated
 * @param overTime the gains against seconds
 * @param stepAtTime the algorithm's step against seconds
 * @param bySteps the gains against the algorithm's steps, until well after the beam has formed
 * @param samples a recent stretch of what was received
 * @param events the latest ones, oldest first
 */
record Snapshot(
    long slots,
    Stage stage,
    double gain,
    Gains overTime,
    Curve stepAtTime,
    Gains bySteps,
    List<TransmitterHealth> transmitters,
    BeamLevels levels,
    IqBuffer symbols,
    IqBuffer samples,
    List<Event> events) {

  /** The true gain and the receiver's estimate of it. */
  record Gains(Curve truth, Curve estimate) {}
}
