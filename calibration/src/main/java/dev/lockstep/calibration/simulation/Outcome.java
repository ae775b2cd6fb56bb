package dev.lockstep.calibration.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/** What the trials of a {@link MonteCarlo} run did. Element 0 of a curve is slot 1, the start. */
public final class Outcome {
  /** The gains whose first crossing is timed. */
  public static final List<Double> MILESTONES = List.of(0.75, 0.9, 0.95);

  static final int NEVER = Integer.MAX_VALUE;

  private final double[] meanGain;
  private final double[] meanSentGain;
  private final int[][] slotsToMilestone;

  Outcome(double[] meanGain, double[] meanSentGain, int[][] slotsToMilestone) {
    this.meanGain = meanGain;
    this.meanSentGain = meanSentGain;
    this.slotsToMilestone = slotsToMilestone;
    Arrays.stream(slotsToMilestone).forEach(Arrays::sort);
  }

  /** The mean gain of the phases kept after each slot. */
  public double[] meanGain() {
    return meanGain.clone();
  }

  /** The mean gain of the phases sent in each slot, probing included. */
  public double[] meanSentGain() {
    return meanSentGain.clone();
  }

  /** The mean of {@link #meanGain} over the last fifth of the slots. */
  public double finalGain() {
    return lastFifth(meanGain);
  }

  /** The mean of {@link #meanSentGain} over the last fifth of the slots. */
  public double finalSentGain() {
    return lastFifth(meanSentGain);
  }

  /**
   * The median of the first slot at which the kept gain reached one of the {@link #MILESTONES}. It
   * is empty unless more than half of the trials got there.
   */
  public OptionalDouble medianSlotsTo(double gain) {
    if (!MILESTONES.contains(gain)) {
      throw new IllegalArgumentException("gain " + gain + " is not timed; use " + MILESTONES);
    }
    int[] slots = slotsToMilestone[MILESTONES.indexOf(gain)];
    int upper = slots[slots.length / 2];
    int lower = slots[(slots.length - 1) / 2];
    return upper == NEVER ? OptionalDouble.empty() : OptionalDouble.of((lower + upper) / 2.0);
  }

  private static double lastFifth(double[] curve) {
    return Arrays.stream(curve, curve.length * 4 / 5, curve.length).average().orElseThrow();
  }
}
