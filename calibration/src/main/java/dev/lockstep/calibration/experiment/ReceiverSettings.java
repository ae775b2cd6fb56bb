package dev.lockstep.calibration.experiment;

import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioSettings;

/**
 * The receiver of an experiment.
 *
 * @param radio which radio it is
 * @param settings its tuning and gains
 */
public record ReceiverSettings(RadioAddress radio, RadioSettings settings) {}
