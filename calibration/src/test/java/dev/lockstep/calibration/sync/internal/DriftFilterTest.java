package dev.lockstep.calibration.sync.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.apache.commons.math3.filter.DefaultMeasurementModel;
import org.apache.commons.math3.filter.DefaultProcessModel;
import org.apache.commons.math3.filter.KalmanFilter;
import org.junit.jupiter.api.Test;

class DriftFilterTest {
  private static final double DT = 0.01;

  @Test
  void agreesWithTheGeneralKalmanFilterOfCommonsMath() {
    double q1 = 0.05;
    double q2 = 300;
    double r = 0.01;
    double[][] noise = {
      {q1 * DT + q2 * DT * DT * DT / 3, q2 * DT * DT / 2}, {q2 * DT * DT / 2, q2 * DT}
    };
    KalmanFilter reference =
        new KalmanFilter(
            new DefaultProcessModel(
                new double[][] {{1, DT}, {0, 1}},
                new double[][] {{0}, {0}},
                noise,
                new double[] {0, 40},
                new double[][] {{1e9, 0}, {0, 25}}),
            new DefaultMeasurementModel(new double[][] {{1, 0}}, new double[][] {{r}}));
    DriftFilter filter = new DriftFilter(Double.POSITIVE_INFINITY);
    filter.setNoise(q1, q2);
    filter.start(0, 0, 40, 5);
    Random random = new Random(1);

    for (int n = 1; n <= 200; n++) {
      double measured = 3 + 42 * n * DT + Math.sin(3 * n * DT) + 0.1 * random.nextGaussian();
      reference.predict();
      reference.correct(new double[] {measured});
      filter.measure(n * DT, measured, r);

      assertThat(filter.valueAt(n * DT)).isCloseTo(reference.getStateEstimation()[0], within(1e-4));
      assertThat(filter.rate()).isCloseTo(reference.getStateEstimation()[1], within(1e-3));
    }
  }

  @Test
  void ignoresOneOutlierButFollowsAJump() {
    DriftFilter filter = new DriftFilter(2 * Math.PI);
    filter.setNoise(1e-3, 1e-3);
    filter.start(0, 0, 1000, 1);
    for (int n = 1; n <= 100; n++) {
      filter.measure(n * DT, Math.IEEEremainder(1000 * n * DT, 2 * Math.PI), 1e-4);
    }

    filter.measure(1.01, 1010 + 2.5, 1e-4);
    assertThat(filter.valueAt(1.01)).isCloseTo(1010, within(1e-3));
    filter.measure(1.02, 1020 + 2.5, 1e-4);
    assertThat(filter.valueAt(2)).isCloseTo(2002.5, within(1e-2));
  }

  @Test
  void relearnsARateThatChangedAtOnce() {
    DriftFilter filter = new DriftFilter(2 * Math.PI);
    filter.setNoise(1e-3, 1e-3);
    filter.start(0, 0, 0, 1);

    for (int n = 1; n <= 200; n++) {
      filter.measure(n * DT, 30 * Math.max(0, n * DT - 1), 1e-4);
    }

    assertThat(filter.rate()).isCloseTo(30, within(0.1));
  }
}
