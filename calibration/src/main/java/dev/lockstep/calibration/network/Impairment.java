package dev.lockstep.calibration.network;

import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.Plan;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Loses and holds back one transmitter's feedback. Time is counted in the slots that arrive, so it
 * is the air's time even where the simulated air runs slower than the wall clock.
 */
final class Impairment {
  private final LinkImpairments own;
  private final double slotSeconds;
  private final SplittableRandom random;
  private final Queue<Held> held = new ArrayDeque<>();
  private LinkImpairments impairments;

  private record Held(long untilSlot, Feedback feedback) {}

  Impairment(Plan plan, int index) {
    own = LinkImpairments.of(plan.experiment().feedback());
    impairments = own;
    slotSeconds = plan.slotSeconds();
    random = new SplittableRandom(plan.experiment().seed() * plan.transmitters() + index).split();
  }

  /** LinkImpairments apply whichever end asks for them, and once if both do. */
  void alsoApply(LinkImpairments receivers) {
    impairments = own.worst(receivers);
  }

  /** Takes a slot's feedback, and hands on all that is now due, in order. */
  void pass(Feedback feedback, Consumer<Feedback> due) {
    if (random.nextDouble() >= impairments.loss()) {
      double seconds =
          impairments.delaySeconds() + random.nextDouble() * impairments.jitterSeconds();
      held.add(new Held(feedback.slot() + Math.round(seconds / slotSeconds), feedback));
    }
    while (!held.isEmpty() && held.element().untilSlot() <= feedback.slot()) {
      due.accept(held.remove().feedback());
    }
  }

  void clear() {
    held.clear();
  }
}
