package dev.lockstep.calibration.node;

/**
 * Numbers the algorithm's steps: the slots of the steering stage in which the message can be heard.
 * Both ends know the message, so they skip the same silent slots without a word.
 */
final class StepCounter {
  /** Bounds the work of one call, for a node that joins late in a long run. */
  private static final int MAX_WALK_SLOTS = 20_000;

  private final Plan plan;
  private final long firstSlot;
  private long slot;
  private long stepsBefore;

  StepCounter(Plan plan, Schedule schedule) {
    this.plan = plan;
    firstSlot = schedule.steeringSlot();
    slot = firstSlot;
  }

  /** Returns a slot's step, or -1 if it is none or lies too far on to tell yet. */
  long stepOf(long wanted) {
    if (wanted < firstSlot) {
      return -1;
    }
    for (int walked = 0; slot != wanted && walked < MAX_WALK_SLOTS; walked++) {
      if (slot < wanted) {
        stepsBefore += plan.isAudible(slot++) ? 1 : 0;
      } else {
        stepsBefore -= plan.isAudible(--slot) ? 1 : 0;
      }
    }
    return slot == wanted && plan.isAudible(slot) ? stepsBefore : -1;
  }
}
