package dev.lockstep.calibration.message;

/**
 * What is known of a recording before its level is set.
 *
 * @param peak its largest magnitude, between samples too
 * @param activeRms its RMS level while it is not silent
 * @param bandwidthHz the width of the band around 0 Hz that holds it
 * @param envelope its power over time
 */
record Levels(double peak, double activeRms, double bandwidthHz, Envelope envelope) {}
