package dev.lockstep.calibration.loop;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Running totals kept at evenly spaced slots, so that the last tenth of a run can be found wherever
 * it stops. The spacing doubles as the run goes on, which keeps the memory flat.
 */
final class Checkpoints<T> {
  private static final int CAPACITY = 512;

  private final List<T> kept = new ArrayList<>();
  private long firstSlot;
  private long slots;
  private long spacing = 1;

  /** Takes the totals from before a slot. Slots must follow each other. */
  void add(long slot, T totals) {
    if (slots == 0) {
      firstSlot = slot;
    }
    if (slots++ % spacing != 0) {
      return;
    }
    if (kept.size() == CAPACITY) {
      for (int n = 0; n < CAPACITY / 2; n++) {
        kept.set(n, kept.get(2 * n));
      }
      kept.subList(CAPACITY / 2, CAPACITY).clear();
      spacing *= 2;
    }
    kept.add(totals);
  }

  /** Returns the totals from before the run's last tenth, or the first ones if they are later. */
  @Nullable T beforeLastTenth() {
    long wanted = (firstSlot + slots) * 9 / 10;
    return kept.isEmpty() ? null : kept.get((int) (Math.max(0, wanted - firstSlot) / spacing));
  }
}
