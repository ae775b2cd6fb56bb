package dev.lockstep.calibration.node;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the receiver tells every transmitter at the end of a slot. Any message may be lost: all but
 * the answer is said again.
 *
 * @param session differs for each start of the receiver; a transmitter starts afresh on a new one
 * @param slot the slot that just ended, counted from the receiver's first sample
 * @param clocksLocked whether the radios are taken to share a clock
 * @param schedule when the message starts, or null while calibration goes on
 * @param answer the algorithm's answer, or null if this slot was none of its steps
 * @param sightings one for each transmitter, in order, once a frame; otherwise empty
 */
public record Feedback(
    long session,
    long slot,
    boolean clocksLocked,
    @Nullable Schedule schedule,
    @Nullable Answer answer,
    List<Sighting> sightings) {

  /** Copies the list. */
  public Feedback {
    sightings = List.copyOf(sightings);
  }

  /**
   * The algorithm's answer to one of its steps.
   *
   * @param step counts, from 0, the slots of the steering stage in which the message can be heard
   * @param payload the algorithm's bits
   */
  public record Answer(long step, long payload) {}
}
