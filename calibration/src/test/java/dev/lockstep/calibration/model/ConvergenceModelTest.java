package dev.lockstep.calibration.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.calibration.model.ConvergenceModel.Point;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reference figures come from an independent NumPy form of equations (36) and (42). */
class ConvergenceModelTest {
  @ParameterizedTest
  @CsvSource({
    "100, uniform:pi/30,   24.9049,  69.4475,  93.8464,  99.2610, 1e-3",
    "100, two-point:pi/30, 32.7241,  79.7301,  93.6302,  97.7981, 1e-3",
    "200, optimal,         62.2993, 129.0911, 167.4450, 199.2565, 0.05"
  })
  void matchesTheReference(
      int n, String steps, double y100, double y500, double y1000, double y3000, double tolerance) {
    double[] y = amplitudes(n, steps, 3000);
    assertThat(new double[] {y[0], y[99], y[499], y[999], y[2999]})
        .containsExactly(new double[] {Math.sqrt(n), y100, y500, y1000, y3000}, within(tolerance));
  }

  @Test
  void theOptimisedStepMatchesTheReference() {
    List<Point> points = new ConvergenceModel(200).curve(Perturbation.OPTIMAL).limit(1000).toList();
    assertThat(
            IntStream.of(0, 99, 999)
                .mapToDouble(i -> points.get(i).step().deltaRadians())
                .toArray())
        .containsExactly(new double[] {1.1939, 0.3187, 0.0839}, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"uniform:pi/30", "two-point:pi/90", "three-point:0.3,0.1", "optimal"})
  void moreTransmittersGiveMoreAmplitudeButLessGainAsTheorem2Says(String steps) {
    int[] sizes = {20, 21, 100, 400};
    for (int k = 1; k < sizes.length; k++) {
      double[] few = amplitudes(sizes[k - 1], steps, 300);
      double[] many = amplitudes(sizes[k], steps, 300);
      for (int i = 0; i < few.length; i++) {
        assertThat(many[i]).isGreaterThanOrEqualTo(few[i]);
        assertThat(few[i] / sizes[k - 1]).isGreaterThanOrEqualTo(many[i] / sizes[k]);
      }
    }
  }

  @Property(seed = "1", tries = 200)
  void stepsUpToAQuarterTurnKeepTheBounds43(
      @ForAll @DoubleRange(min = 0.01, max = 1.57) double delta,
      @ForAll @DoubleRange(min = 0.01, max = 0.5) double probability) {
    for (Perturbation.Fixed step :
        List.of(
            new Perturbation.Uniform(delta),
            new Perturbation.TwoPoint(delta),
            new Perturbation.ThreePoint(delta, probability))) {
      double c = step.meanCosine(1);
      assertThat(step.meanCosine(2)).isBetween(2 * c * c - 1 - 1e-12, 2 * c - 1 + 1e-12);
    }
  }

  @Test
  void slotsToThreeQuartersGrowLinearly() {
    assertThat(slotsTo(100, 0.75)).isEqualTo(363);
    for (int n : new int[] {50, 200, 500, 2000}) {
      assertThat((double) slotsTo(n, 0.75) / n).isCloseTo(3.63, within(0.1));
    }
  }

  @Test
  void theOptimisedStepIsAheadOfEveryFixedOne() {
    double[] best = amplitudes(200, "optimal", 3000);
    for (int divisor : new int[] {2, 5, 10, 20, 30, 90}) {
      double[] fixed = amplitudes(200, "uniform:pi/" + divisor, 3000);
      assertThat(IntStream.range(1, best.length).filter(i -> best[i] <= fixed[i])).isEmpty();
    }
  }

  @Property(seed = "1", tries = 25)
  void noStepOnAGridBeatsTheOptimiser(
      @ForAll @IntRange(min = 20, max = 100_000) int n,
      @ForAll @DoubleRange(min = 0, max = 0.99) double progress) {
    ConvergenceModel model = new ConvergenceModel(n);
    double y = model.start() + progress * (n - model.start());
    double uniform = model.increase(y, model.bestStep(y, Perturbation.Optimal.UNIFORM));
    double threePoint = model.increase(y, model.bestStep(y, Perturbation.Optimal.THREE_POINT));
    for (double delta = Math.PI / 2; delta > 1e-4; delta /= 1.2) {
      assertThat(model.increase(y, new Perturbation.Uniform(2 * delta)))
          .isLessThan(uniform * 1.001);
      for (double p = 0.5; p >= 15.0 / n; p /= 2) {
        assertThat(model.increase(y, new Perturbation.ThreePoint(delta, p)))
            .isLessThan(threePoint * 1.001);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"optimal", "optimal:three-point", "two-point:pi", "uniform:1e-12"})
  void theAmplitudeRisesAndNeverPassesTheIdeal(String steps) {
    for (int n : new int[] {1, 2, 5, 40}) {
      double[] y = amplitudes(n, steps, 1000);
      assertThat(y).isSorted();
      assertThat(y[999]).isBetween(Math.sqrt(n), (double) n);
    }
  }

  private static long slotsTo(int n, double gain) {
    return new ConvergenceModel(n)
        .curve(Perturbation.OPTIMAL)
        .filter(point -> point.amplitude() >= gain * n)
        .findFirst()
        .orElseThrow()
        .slot();
  }

  private static double[] amplitudes(int n, String steps, int slots) {
    return new ConvergenceModel(n)
        .curve(Perturbation.parse(steps))
        .limit(slots)
        .mapToDouble(Point::amplitude)
        .toArray();
  }
}
