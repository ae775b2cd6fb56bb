package dev.lockstep.calibration.loop;

import org.jspecify.annotations.Nullable;

/**
 * Whether a run formed a beam, and the reasons behind its headline numbers.
 *
 * @param beam whether the gain ended at 0.8 or more, or did among most of the transmitters
 * @param cause if there is no beam, the likeliest cause and its remedy; otherwise null
 * @param unknownEstimate why {@code estimatedGain} is not known, or null if it is
 * @param transmittersInBeam how many were in step at the end
 * @param gainInBeam the estimated gain among those alone, or NaN
 * @param idealDecibelsOverOne a perfect beam's power over the transmitters' mean power, or NaN
 * @param decibelsOverStrongest the beam's power over the strongest transmitter's, or NaN
 * @param feedbackBitsPerSecond what the receiver sent to each transmitter, without the envelope
 *     that a network puts around it
 */
public record Verdict(
    boolean beam,
    @Nullable String cause,
    @Nullable String unknownEstimate,
    int transmittersInBeam,
    double gainInBeam,
    double idealDecibelsOverOne,
    double decibelsOverStrongest,
    double feedbackBitsPerSecond) {}
