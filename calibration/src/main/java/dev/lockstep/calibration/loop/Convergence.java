package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.SlotReading;
import java.util.OptionalLong;

/** Finds the step from which the gain stays at 0.9 or more. One lucky slot does not count. */
final class Convergence {
  private static final double GOOD_GAIN = 0.9;

  /** It has stayed once it has held for this many slots, and at least as long as it took. */
  private static final int HOLD_SLOTS = 100;

  /** A run that ends sooner must at least have held it for this many. */
  private static final int MIN_HOLD_SLOTS = 16;

  /** An estimate is noisy, so this many are averaged. */
  private static final double SMOOTHING_SLOTS = 8;

  private long slots;
  private long held;
  private long firstStep;
  private double firstSeconds = Double.NaN;
  private double smoothed = Double.NaN;
  private boolean settled;

  /** Takes a slot of the steering stage that ends at {@code seconds}. */
  void add(SlotReading reading, double trueGain, double seconds) {
    double estimate = reading.estimatedGain();
    if (settled || (Double.isNaN(trueGain) && Double.isNaN(estimate))) {
      return;
    }
    slots++;
    smoothed =
        Double.isNaN(smoothed) ? estimate : smoothed + (estimate - smoothed) / SMOOTHING_SLOTS;
    if (!((Double.isNaN(trueGain) ? smoothed : trueGain) >= GOOD_GAIN)) {
      held = 0;
    } else if (held++ == 0) {
      Feedback.Answer answer = reading.answer();
      firstStep = answer == null ? slots : answer.step() + 1;
      firstSeconds = seconds;
    }
    settled = held >= Math.max(HOLD_SLOTS, firstStep);
  }

  OptionalLong steps() {
    return held >= MIN_HOLD_SLOTS ? OptionalLong.of(firstStep) : OptionalLong.empty();
  }

  double seconds() {
    return held >= MIN_HOLD_SLOTS ? firstSeconds : Double.NaN;
  }
}
