package dev.lockstep.calibration.frame;

/**
 * Numbers an algorithm's steps: the slots that have a probe, from the first that is steered. Both
 * ends know the layout, so they skip the same slots without a word.
 */
public final class StepCounter {
  /** Bounds the work of one call, for a node that joins late in a long run. */
  private static final int MAX_WALK_SLOTS = 20_000;

  private final FrameLayout layout;
  private final long firstSlot;
  private long slot;
  private long stepsBefore;

  /** Counts from {@code firstSlot} on. */
  public StepCounter(FrameLayout layout, long firstSlot) {
    this.layout = layout;
    this.firstSlot = firstSlot;
    slot = firstSlot;
  }

  /** Returns a slot's step, or -1 if it is none or lies too far on to tell yet. */
  public long stepOf(long wanted) {
    if (wanted < firstSlot) {
      return -1;
    }
    for (int walked = 0; slot != wanted && walked < MAX_WALK_SLOTS; walked++) {
      if (slot < wanted) {
        stepsBefore += isStep(slot++) ? 1 : 0;
      } else {
        stepsBefore -= isStep(--slot) ? 1 : 0;
      }
    }
    return slot == wanted && isStep(slot) ? stepsBefore : -1;
  }

  private boolean isStep(long number) {
    return layout.probe(number).count() > 0;
  }
}
