package dev.lockstep.calibration.message;

import org.jspecify.annotations.Nullable;

/**
 * What is known of a message before its level is set.
 *
 * @param peak its largest magnitude, between samples too
 * @param activeRms its RMS level while it is not silent
 * @param bandwidthHz the width of the band around 0 Hz that holds it
 * @param envelope its power over time, or null if that is steady
 */
record Levels(double peak, double activeRms, double bandwidthHz, @Nullable Envelope envelope) {}
