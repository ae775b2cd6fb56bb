package dev.lockstep.calibration.algorithm;

import java.util.ArrayDeque;
import java.util.function.LongConsumer;

/**
 * Holds commands until the slot at which they take effect. The transmitters wait out the whole
 * feedback delay even if a command comes early, so the receiver knows what is on the air.
 */
final class DueQueue {
  private final ArrayDeque<Entry> waiting = new ArrayDeque<>();
  private final LongConsumer action;

  private record Entry(long dueSlot, long command) {}

  DueQueue(LongConsumer action) {
    this.action = action;
  }

  /** Adds a command that is due no sooner than those before it. */
  void add(long dueSlot, long command) {
    waiting.addLast(new Entry(dueSlot, command));
  }

  /** Carries out the commands that are due by this slot. */
  void advanceTo(long slot) {
    while (!waiting.isEmpty() && waiting.getFirst().dueSlot() <= slot) {
      action.accept(waiting.removeFirst().command());
    }
  }
}
