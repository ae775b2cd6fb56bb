package dev.lockstep.calibration.node;

/**
 * Something that the user should hear of.
 *
 * @param seconds when it happened, on the receiver's sample clock
 * @param warning whether something is wrong
 * @param text one line
 */
public record Event(double seconds, boolean warning, String text) {}
