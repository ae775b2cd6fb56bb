package dev.lockstep.calibration.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.Samples;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;

class AmplitudeEstimatorTest {
  private static final int COUNT = 1000;
  private static final int TRIALS = 500;

  private final IqBuffer message = new IqBuffer(COUNT);
  private final IqBuffer received = new IqBuffer(COUNT);

  /** Receives the unit-power message times 0.6 − 0.8j, in noise of power 2. */
  private void receive(int trial) {
    Psk.QPSK.symbols(trial).render(0, message, 0, COUNT);
    new GaussianNoise(trial, 2).render(0, received, 0, COUNT);
    Samples.addScaled(message, 0, 0.6, -0.8, received, 0, COUNT);
  }

  @Test
  void theMatchedEstimateIsUnbiasedAndKnowsItsOwnVariance() {
    SummaryStatistics real = new SummaryStatistics();
    SummaryStatistics imaginary = new SummaryStatistics();
    for (int trial = 0; trial < TRIALS; trial++) {
      receive(trial);
      Measurement measured = AmplitudeEstimator.matched(received, 0, message, 0, COUNT);
      real.addValue(measured.real());
      imaginary.addValue(measured.imaginary());
      assertThat(measured.noiseVariance()).isCloseTo(2.0 / COUNT, within(0.3 / COUNT));
    }

    assertThat(real.getMean()).isCloseTo(0.6, within(0.005));
    assertThat(imaginary.getMean()).isCloseTo(-0.8, within(0.005));
    assertThat(real.getVariance() + imaginary.getVariance()).isCloseTo(2e-3, within(3e-4));
  }

  @Test
  void thePowerEstimateTakesTheNoiseOut() {
    SummaryStatistics amplitude = new SummaryStatistics();
    SummaryStatistics claimed = new SummaryStatistics();
    for (int trial = 0; trial < TRIALS; trial++) {
      receive(trial);
      Measurement measured = AmplitudeEstimator.fromPower(received, 0, COUNT, 2, 1);
      amplitude.addValue(measured.magnitude());
      claimed.addValue(measured.noiseVariance() / 2);
    }

    assertThat(amplitude.getMean()).isCloseTo(1, within(0.01));
    assertThat(amplitude.getVariance()).isCloseTo(claimed.getMean(), within(4e-4));
  }
}
