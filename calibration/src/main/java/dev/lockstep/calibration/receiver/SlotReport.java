package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;

/**
 * All that the controller made of one slot.
 *
 * @param reading its stage, amplitude, gain and answer
 * @param feedback what it told the transmitters
 * @param amplitudes what its known samples showed
 * @param levels the transmitters' levels, as of the last pilots
 * @param input how hard the converter is driven
 * @param health the state of every transmitter, once a frame; otherwise empty
 * @param pilotsSent whether this slot ended a burst of pilots
 * @param pilotLevels each transmitter's pilot, if all had to send one; otherwise empty
 * @param events what the user should hear of
 * @param messageSlot the slot in which the message begins, or -1 until the beam has formed
 * @param messageSamples the message's length at its own rate, or -1 until that is known
 */
public record SlotReport(
    SlotReading reading,
    Feedback feedback,
    SlotAmplitudes amplitudes,
    BeamLevels levels,
    InputLevel input,
    List<TransmitterHealth> health,
    boolean pilotsSent,
    List<PilotLevel> pilotLevels,
    List<Event> events,
    long messageSlot,
    long messageSamples) {
  /** The type of a stream of reports, one item a slot. */
  public static final StreamType<SlotReport[]> STREAM = StreamType.objects(SlotReport.class);
}
