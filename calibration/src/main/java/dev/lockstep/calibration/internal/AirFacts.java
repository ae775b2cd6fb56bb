package dev.lockstep.calibration.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.sdrdriver.air.AirSettings;
import dev.lockstep.sdrdriver.air.DelayProfile;

/**
 * All that a command may know of the simulated air: what a user would know of real radios.
 *
 * @param inStep whether nothing moves the streams apart in time or frequency
 * @param dcOrLeak whether the receiver has DC or the transmitters leak their carrier
 * @param queueSeconds the transmit queue and the receive transfer together
 */
public record AirFacts(boolean inStep, boolean dcOrLeak, double queueSeconds) {
  /** Reads the experiment's settings for the air. */
  public static AirFacts of(Experiment experiment) {
    AirSettings air = experiment.air();
    boolean inStep =
        air.startOffsetSeconds() == 0
            && air.clockErrorPpm() == 0
            && air.whiteFm() == 0
            && air.randomWalkFm() == 0
            && air.warmUpPpm() == 0
            && air.multipath() == DelayProfile.NONE
            && air.faults().isEmpty()
            && air.delaysSeconds().stream().allMatch(delay -> delay == 0);
    return new AirFacts(
        inStep,
        air.dcOffset() != 0 || air.carrierLeak() != 0,
        air.txQueueSeconds() + air.rxTransferSeconds());
  }

  /** Returns whether the air is as the paper assumes it. */
  public boolean isIdeal() {
    return inStep && !dcOrLeak && queueSeconds == 0;
  }
}
