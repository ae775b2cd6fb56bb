package dev.lockstep.calibration.node;

import org.jspecify.annotations.Nullable;

/**
 * What the receiver measured and answered in one slot.
 *
 * @param slot counted from the receiver's first sample
 * @param seconds the slot's start, on the receiver's sample clock
 * @param stage the stage of the run
 * @param amplitude the message's received amplitude over the amplitude that one transmitter sends,
 *     corrected for noise; NaN if the slot held too little of the message
 * @param estimatedGain that amplitude over the sum of the transmitters' measured levels, or NaN
 * @param answer the algorithm's answer, or null if the slot was none of its steps
 */
public record SlotReading(
    long slot,
    double seconds,
    Stage stage,
    double amplitude,
    double estimatedGain,
    Feedback.@Nullable Answer answer) {}
