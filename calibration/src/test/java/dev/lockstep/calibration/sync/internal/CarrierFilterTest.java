package dev.lockstep.calibration.sync.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CarrierFilterTest {
  private static final double FRAME = 0.016;

  /** Two of the measured crystals at 915 MHz, in rad² a second and a second³. */
  private static final double WHITE = 2 * 1e-20 * Math.pow(2 * Math.PI * 915e6, 2);

  private static final double WALK = 2 * 2.5e-17 * Math.pow(2 * Math.PI * 915e6, 2);

  @ParameterizedTest
  @CsvSource({"0.1, 0.1", "1, 1", "10, 10", "10, 0.1", "0.1, 10", "1e-4, 1e-4"})
  void learningTheNoiseCostsNextToNothingAgainstKnowingIt(double whiteScale, double walkScale) {
    double q1 = whiteScale * WHITE;
    double q2 = walkScale * WALK;
    double told = meanGain(new CarrierFilter(new double[] {q1}, new double[] {q2}), q1, q2);
    assertThat(meanGain(new CarrierFilter(), q1, q2)).isGreaterThan(told - 0.01);
  }

  /** Returns the mean cosine of the error, one frame ahead, which is the gain of a large array. */
  private static double meanGain(CarrierFilter filter, double q1, double q2) {
    Random random = new Random(1);
    double step = FRAME / 16;
    double phase = 0;
    double rate = 500;
    double sum = 0;
    filter.start(0, rate, 10, 100);
    for (int frame = 1; frame <= 1100; frame++) {
      for (int n = 0; n < 16; n++) {
        phase += rate * step + Math.sqrt(q1 * step) * random.nextGaussian();
        rate += 50 * step + Math.sqrt(q2 * step) * random.nextGaussian();
      }
      sum += frame > 100 ? Math.cos(filter.phaseAt(frame * FRAME) - phase) / 1000 : 0;
      filter.measure(
          frame * FRAME,
          Math.IEEEremainder(phase + 0.01 * random.nextGaussian(), 2 * Math.PI),
          1e-4);
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 6})
  void aRealTunerIsPredictedNoWorseThanWithFixedNoise(int stride) throws IOException {
    Path file = Path.of("../../shared/measurements/rtlsdr-1890M-phase.csv");
    Assumptions.assumeTrue(Files.exists(file), "the measurements are not beside the checkout");
    List<double[]> rows =
        Files.readAllLines(file).stream()
            .skip(1)
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    double scale = 2 * Math.pow(2 * Math.PI * 1890e6, 2);
    DriftFilter fixed = new DriftFilter(2 * Math.PI);
    fixed.setNoise(8.5e-22 * scale, 5.5e-18 * scale);
    fixed.start(0, 0, 0, 100);
    CarrierFilter learning = new CarrierFilter();
    learning.start(0, 0, 100, 100);
    DoubleSummaryStatistics fixedSquares = new DoubleSummaryStatistics();
    DoubleSummaryStatistics learntSquares = new DoubleSummaryStatistics();
    // There are two rows in each 5 ms, so the twelfth after any is 30 ms ahead.
    for (int n = 0; n + 12 < rows.size(); n += stride) {
      fixed.measure(rows.get(n)[0], rows.get(n)[1], 0.05 * 0.05);
      learning.measure(rows.get(n)[0], rows.get(n)[1], 0.05 * 0.05);
      double[] ahead = rows.get(n + 12);
      if (rows.get(n)[0] > 0.1) {
        fixedSquares.accept(squaredAngle(fixed.valueAt(ahead[0]) - ahead[1]));
        learntSquares.accept(squaredAngle(learning.phaseAt(ahead[0]) - ahead[1]));
      }
    }
    System.out.printf(
        "RMS error: %.3f rad learnt, %.3f rad fixed%n",
        Math.sqrt(learntSquares.getAverage()), Math.sqrt(fixedSquares.getAverage()));
    assertThat(learntSquares.getAverage()).isLessThanOrEqualTo(fixedSquares.getAverage());
  }

  private static double squaredAngle(double radians) {
    return Math.pow(Math.IEEEremainder(radians, 2 * Math.PI), 2);
  }

  @Test
  void aJumpIsPutRightByOnePilotAndLeavesTheFrequencyAlone() {
    CarrierFilter filter = new CarrierFilter();
    filter.start(0, 1000, 5, 0.1);
    for (int frame = 1; frame <= 100; frame++) {
      filter.measure(frame * FRAME, 1003 * frame * FRAME + (frame == 100 ? 2.5 : 0), 1e-5);
    }
    double error = filter.phaseAt(110 * FRAME) - 1003 * 110 * FRAME - 2.5;
    assertThat(Math.IEEEremainder(error, 2 * Math.PI)).isCloseTo(0, within(0.01));
  }
}
