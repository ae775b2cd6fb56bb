package dev.lockstep.calibration.algorithm;

import dev.lockstep.calibration.model.ConvergenceModel;
import dev.lockstep.calibration.model.Perturbation;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The model's optimised step by slot number. No node knows the true gain, so the schedule follows
 * the gain that the model predicts. It stops shrinking at a predicted gain of 0.995, so that a run
 * which lags the model still converges.
 */
final class StepSchedule {
  private static final double FINAL_GAIN = 0.995;
  private static final int MAX_CACHED = 64;
  private static final Map<Key, StepSchedule> CACHE = new ConcurrentHashMap<>();

  private final NavigableMap<Long, Perturbation.Fixed> stepFromSlot = new TreeMap<>();

  private record Key(Perturbation.Optimal family, int transmitters, int delaySlots) {}

  static StepSchedule of(Perturbation.Optimal family, LoopSetup setup) {
    if (CACHE.size() > MAX_CACHED) {
      CACHE.clear();
    }
    // The model starts a lone transmitter at its ideal, where no step is best.
    int transmitters = Math.max(2, setup.transmitters());
    return CACHE.computeIfAbsent(
        new Key(family, transmitters, setup.feedbackDelaySlots()), StepSchedule::new);
  }

  private StepSchedule(Key key) {
    ConvergenceModel model = new ConvergenceModel(key.transmitters());
    double pace = pace(key.delaySlots());
    double amplitude = model.start();
    long slot = 1;
    stepFromSlot.put(Long.MIN_VALUE, model.bestStep(amplitude, key.family()));
    while (amplitude < FINAL_GAIN * key.transmitters()) {
      Perturbation.Fixed step = model.bestStep(amplitude, key.family());
      stepFromSlot.put(slot, step);
      long stride = 1 + slot / 64;
      amplitude += pace * stride * (model.next(amplitude, step) - amplitude);
      slot += stride;
    }
    stepFromSlot.put(slot, model.bestStep(FINAL_GAIN * key.transmitters(), key.family()));
  }

  /**
   * Progress per slot against instant feedback. The λ = delay + 1 tries in flight start from the
   * same phases, and only the best of them counts, which is worth about 1 + 1.5·ln λ tries in turn.
   */
  private static double pace(int delaySlots) {
    double tries = delaySlots + 1.0;
    return Math.min(1, (1 + 1.5 * Math.log(tries)) / tries);
  }

  Perturbation.Fixed at(long slot) {
    return Objects.requireNonNull(stepFromSlot.floorEntry(slot)).getValue();
  }
}
