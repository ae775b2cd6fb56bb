package dev.lockstep.calibration.receiver;

/**
 * What one pilot showed of one transmitter's channel. Powers are over the power that it sends.
 *
 * @param power this pilot's alone, with the noise taken out
 * @param variance what the noise adds to a pilot's power
 * @param level the amplitude as averaged when it was last heard, or 0 if it never was
 * @param heard whether this pilot came in step
 * @param lost whether it is being searched for
 */
public record PilotLevel(
    double power, double variance, double level, boolean heard, boolean lost) {}
