package dev.lockstep.calibration.node;

import dev.lockstep.calibration.internal.ExtendedList;
import dev.lockstep.flowgraph.StreamType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the receiver tells every transmitter at the end of a slot. Any message may be lost: all but
 * the answer is said again in the next frame.
 *
 * @param session differs for each start of the receiver; a transmitter starts afresh on a new one
 * @param slot the slot that just ended, counted from the receiver's first sample
 * @param clocksLocked whether the radios are taken to share a clock
 * @param schedule when the stages begin: null while calibration goes on, and from version 2 on
 *     given only once a frame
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

  /** The type of a stream of feedback, one item a slot. */
  public static final StreamType<Feedback[]> STREAM = StreamType.objects(Feedback.class);

  private record Parts(List<FeedbackPart> all) {
    static final Parts NONE = new Parts(List.of());
  }

  /** Copies the list. */
  public Feedback {
    sightings = ExtendedList.copyOf(sightings);
  }

  /** Makes feedback that has further parts. */
  public Feedback(
      long session,
      long slot,
      boolean clocksLocked,
      @Nullable Schedule schedule,
      @Nullable Answer answer,
      List<Sighting> sightings,
      List<FeedbackPart> parts) {
    this(
        session,
        slot,
        clocksLocked,
        schedule,
        answer,
        parts.isEmpty() ? sightings : new ExtendedList<>(sightings, new Parts(List.copyOf(parts))));
  }

  /** Returns whatever else there is to say. */
  public List<FeedbackPart> parts() {
    return ExtendedList.extension(sightings, Parts.NONE).all();
  }

  /** Returns whether it says nothing but that a slot has passed. */
  public boolean isBlank() {
    return schedule == null && answer == null && sightings.isEmpty() && parts().isEmpty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Feedback that && values().equals(that.values());
  }

  @Override
  public int hashCode() {
    return values().hashCode();
  }

  private List<@Nullable Object> values() {
    return Arrays.asList(session, slot, clocksLocked, schedule, answer, sightings, parts());
  }

  /**
   * The algorithm's answer to one of its steps.
   *
   * @param step counts, from 0, the slots of the steering stage that have a probe
   * @param payload the algorithm's bits
   */
  public record Answer(long step, long payload) {}
}
