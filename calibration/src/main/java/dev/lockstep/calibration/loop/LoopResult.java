package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.message.DemodulationMeter;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.TransmitterHealth;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What a run came to. Gain is amplitude over the ideal, 0 to 1. Numbers that are not known are NaN.
 *
 * @param slots how many slots were received
 * @param complete whether the run reached its planned end
 * @param gain the true gain over the last tenth, with pilots and probing counted against it; known
 *     only on simulated air
 * @param estimatedGain the same, from the received amplitude and each transmitter's measured level
 * @param decibelsOverOne the beam's power over the transmitters' mean power
 * @param slotsTo90 how many of the algorithm's slots it took to reach a gain of 0.9 and stay there
 * @param secondsTo90 when that was, from the start of the run, calibration included
 * @param single the demodulation of one transmitter, or null if there were no bits
 * @param before that of all transmitters before steering
 * @param after that of the beam, over the last tenth
 * @param transmittersBefore the transmitters just before steering
 * @param transmitters the transmitters at the end
 * @param events the first thousand events
 */
public record LoopResult(
    long slots,
    boolean complete,
    double gain,
    double estimatedGain,
    double decibelsOverOne,
    OptionalLong slotsTo90,
    double secondsTo90,
    DemodulationMeter.@Nullable Reading single,
    DemodulationMeter.@Nullable Reading before,
    DemodulationMeter.@Nullable Reading after,
    List<TransmitterHealth> transmittersBefore,
    List<TransmitterHealth> transmitters,
    List<Event> events) {}
