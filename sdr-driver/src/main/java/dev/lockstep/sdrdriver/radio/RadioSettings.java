package dev.lockstep.sdrdriver.radio;

/**
 * How a radio is tuned.
 *
 * @param frequencyHz the centre frequency
 * @param sampleRateHz complex samples a second
 */
public record RadioSettings(double frequencyHz, double sampleRateHz) {}
