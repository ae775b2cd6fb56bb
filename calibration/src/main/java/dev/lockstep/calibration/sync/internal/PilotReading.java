package dev.lockstep.calibration.sync.internal;

import java.util.List;

/**
 * One transmitter's part of a pilot burst. Gains are over the amplitude that it sends.
 *
 * @param phaseRad its phase on arrival
 * @param delaySamples how late it came
 * @param power its squared gain plus one {@code variance} of noise
 * @param onTimePower the same with only a gain fitted, which noise cannot inflate further
 * @param variance the noise in its complex gain
 * @param snr the power of the gain that has that phase, over that noise
 * @param shapeRad the channel's phase across the message's band, less {@code phaseRad}; empty where
 *     one weight serves the whole band
 */
public record PilotReading(
    double phaseRad,
    double delaySamples,
    double power,
    double onTimePower,
    double variance,
    double snr,
    List<Double> shapeRad) {}
