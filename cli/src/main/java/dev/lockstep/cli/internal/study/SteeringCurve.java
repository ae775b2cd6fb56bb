package dev.lockstep.cli.internal.study;

import dev.lockstep.calibration.loop.LoopObserver;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.cli.internal.run.Curve;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A run's gain against its slots of steering: the true gain where known, and else the estimate. It
 * is averaged over spans that each start a quarter later, and are the same for every run. Stored
 * rows rely on these spans.
 */
final class SteeringCurve implements LoopObserver {
  private static final long[] STARTS =
      LongStream.iterate(1, step -> step < 1L << 50, step -> step + Math.max(1, step / 4))
          .toArray();
  private static final double RESOLUTION = 1e4;

  private final boolean direct;
  private final double[] sums = new double[STARTS.length];
  private final long[] counts = new long[STARTS.length];
  private long steps;
  private int spans;

  /** With {@code direct} no algorithm counts the steps, and every steered slot is one. */
  SteeringCurve(boolean direct) {
    this.direct = direct;
  }

  /** Returns the step in the middle of a span. */
  static double middle(int span) {
    return (STARTS[span] + STARTS[span + 1] - 1) / 2.0;
  }

  @Override
  public void slot(SlotReading reading, double trueGain) {
    Feedback.Answer answer = reading.answer();
    add(
        answer == null ? -1 : answer.step(),
        reading.stage() == Stage.STEERING,
        Double.isNaN(trueGain) ? reading.estimatedGain() : trueGain);
  }

  /** Takes a slot, whose {@code step} counts from 0 and is negative if it was none. */
  void add(long step, boolean steering, double gain) {
    boolean isStep = step >= 0 || (direct && steering);
    if (isStep && Double.isFinite(gain) && step < STARTS[STARTS.length - 2]) {
      steps = (step < 0 ? steps : step) + 1;
      int found = Arrays.binarySearch(STARTS, steps);
      int span = found >= 0 ? found : -found - 2;
      sums[span] += gain;
      counts[span]++;
      spans = Math.max(spans, span + 1);
    }
  }

  long steps() {
    return steps;
  }

  Curve curve() {
    return new Curve(
        IntStream.range(0, spans).mapToDouble(SteeringCurve::middle).toArray(), gains());
  }

  double[] gains() {
    double[] gains = new double[spans];
    Arrays.setAll(gains, span -> Math.rint(RESOLUTION * sums[span] / counts[span]) / RESOLUTION);
    return gains;
  }
}
