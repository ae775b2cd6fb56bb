package dev.lockstep.calibration.algorithm;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A row of values for each recent slot, kept until the slot's answer can no longer be expected. */
final class SlotHistory {
  /** Room for stragglers, in values. Large groups are simulated, and their answers are on time. */
  private static final int SPARE_VALUES = 64;

  private final long[] slots;
  private final float[][] rows;

  SlotHistory(LoopSetup setup, int count) {
    int delay = setup.feedbackDelaySlots();
    int wanted = delay + 1 + (3 * delay + SPARE_VALUES) / count;
    slots = new long[wanted];
    rows = new float[wanted][count];
    Arrays.fill(slots, -1);
  }

  /** The row to fill for a slot, in place of the oldest. */
  float[] open(long slot) {
    int at = Math.floorMod(slot, slots.length);
    slots[at] = slot;
    return rows[at];
  }

  /** The row of a slot, or null if it was never played or is long past. */
  float @Nullable [] find(long slot) {
    int at = Math.floorMod(slot, slots.length);
    return slots[at] == slot ? rows[at] : null;
  }
}
