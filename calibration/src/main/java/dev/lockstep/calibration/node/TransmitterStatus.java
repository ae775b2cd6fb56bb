package dev.lockstep.calibration.node;

import dev.lockstep.flowgraph.StreamType;

/**
 * What a transmitter knows of itself, sent to the receiver ten times a second. The beam forms
 * without it. Values that are not known yet are NaN.
 *
 * @param index the transmitter's place in the experiment
 * @param state what it is sending
 * @param offsetHz the carrier offset that it corrects: its carrier above the receiver's
 * @param delaySamples the timing that it corrects: the receiver's sample count less its own
 * @param latencySeconds the mean time from the end of a slot until its feedback acts on the air
 * @param shortfalls how often its radio ran out of samples
 */
public record TransmitterStatus(
    int index,
    State state,
    double offsetHz,
    double delaySamples,
    double latencySeconds,
    long shortfalls) {

  /** The type of a stream of statuses. */
  public static final StreamType<TransmitterStatus[]> STREAM =
      StreamType.objects(TransmitterStatus.class);

  /** What a transmitter is sending. */
  public enum State {
    /** Nothing, for want of feedback. */
    SILENT,
    /** Its beacon, so that the receiver can find it. */
    BEACON,
    /** Pilots alone, until the receiver has heard one. */
    PILOTS,
    /** Pilots, and the message when the schedule says so. */
    IN_STEP
  }
}
