package dev.lockstep.calibration.node;

import org.jspecify.annotations.Nullable;

/**
 * One transmitter as the receiver hears it in its pilots. Values that are not known are NaN.
 *
 * @param index the transmitter's place in the experiment
 * @param lock how well the receiver has hold of it
 * @param level its received amplitude over the amplitude that it sends
 * @param phaseRad the phase on arrival of the phase that it keeps; only differences matter
 * @param timingErrorSamples how late it still arrives, after its own correction
 * @param snrDb its message's power over the noise, per sample
 * @param status the last word from the transmitter itself, or null if there was none
 */
public record TransmitterHealth(
    int index,
    Lock lock,
    double level,
    double phaseRad,
    double timingErrorSamples,
    double snrDb,
    @Nullable TransmitterStatus status) {

  /** How well the receiver has hold of a transmitter. */
  public enum Lock {
    /** Never heard so far. */
    SEARCHING,
    /** Its beacon was found, and its pilots are awaited. */
    FOUND,
    /** Its pilots arrive in step. */
    LOCKED,
    /** Heard before, but not now. */
    LOST
  }
}
