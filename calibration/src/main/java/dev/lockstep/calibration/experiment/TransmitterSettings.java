package dev.lockstep.calibration.experiment;

import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioSettings;

/**
 * One transmitter of an experiment. Before any correction it sends m(t − delay)·e^(j·phase).
 *
 * @param radio which radio it is
 * @param settings its tuning and gain
 * @param phaseRad the phase
 * @param delaySeconds the delay, which may be negative
 */
public record TransmitterSettings(
    RadioAddress radio, RadioSettings settings, double phaseRad, double delaySeconds) {}
