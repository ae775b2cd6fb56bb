package dev.lockstep.calibration.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithms;
import dev.lockstep.calibration.model.ConvergenceModel;
import dev.lockstep.calibration.model.Perturbation;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How fast and how well each algorithm forms a beam. */
class ConvergenceTest {
  @ParameterizedTest
  @ValueSource(strings = {"uniform:pi/30", "two-point:pi/30", "three-point:pi/15,0.125"})
  void oneBitFollowsTheModel(String steps) {
    Scenario scenario = new Scenario(FeedbackAlgorithms.named("one-bit", steps), 100);
    double[] model =
        new ConvergenceModel(100)
            .curve(Perturbation.parse(steps))
            .limit(3000)
            .mapToDouble(point -> point.amplitude() / 100)
            .toArray();
    assertThat(run(scenario, 3000, 200).meanGain()).containsExactly(model, within(0.02));
  }

  @Test
  void oneBitWithTheOptimisedScheduleTakesThePapersTime() {
    assertThat(slotsTo(0.9, scenario("one-bit", 100), 800, 200)).isBetween(570.0, 680.0);
  }

  @ParameterizedTest
  @CsvSource({"50, 100", "500, 10", "2000, 3"})
  void oneBitTakesATimeLinearInN(int n, int trials) {
    assertThat(slotsTo(0.75, scenario("one-bit", n), 5 * n, trials) / n).isBetween(3.1, 3.8);
  }

  @ParameterizedTest
  @CsvSource({"8, 101, 2.3, 2.9", "100, 51, 2.1, 2.8", "1000, 11, 2.1, 2.8"})
  void sweepNeedsAboutTwoBitsForEachTransmitter(int n, int trials, double to90, double to95) {
    Outcome outcome = run(scenario("sweep", n), 4 * n, trials);
    assertThat(outcome.medianSlotsTo(0.9).orElseThrow() / n).isLessThan(to90);
    assertThat(outcome.medianSlotsTo(0.95).orElseThrow() / n).isLessThan(to95);
  }

  @Test
  void sweepIsNotSlowedByUnequalAmplitudes() {
    assertThat(slotsTo(0.95, scenario("sweep", 50).withAmplitudeSpreadDb(10), 200, 51))
        .isLessThan(150);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tracking", "sweep"})
  void holdsTheBeamUnderDriftAndUnderNoise(String name) {
    assertThat(run(scenario(name, 100).withDriftRadians(Math.PI / 200), 6000, 6).finalGain())
        .isGreaterThan(0.97);
    assertThat(run(scenario(name, 10).withSnrDb(0), 3000, 20).finalGain()).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @CsvSource({"100, 300, 0.0157, 2000, 10", "10, 0, 0, 1000, 60", "16, 300, 0, 1000, 40"})
  void trackingRecoversFromNewChannelsWithinTwiceItsFirstTime(
      int n, double snr, double drift, int half, int trials) {
    Scenario scenario = scenario("tracking", n).withSnrDb(snr).withDriftRadians(drift);
    double[] gain = run(scenario.withRedrawAtSlot(half + 1), 2 * half, trials).meanGain();
    assertThat(gain[half]).isLessThan(0.5);
    assertThat(slotsToNineTenths(gain, half)).isLessThan(2 * slotsToNineTenths(gain, 0));
  }

  @Test
  void trackingIsNoSlowerThanThePaper() {
    assertThat(slotsTo(0.9, scenario("tracking", 100), 800, 51)).isLessThan(622);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tracking", "sweep", "training"})
  void copesWithLostFeedback(String name) {
    assertThat(run(scenario(name, 16).withFeedbackLoss(0.1), 600, 10).finalSentGain())
        .isGreaterThan(0.98);
  }

  @Test
  void trainingFormsAndSendsABeamFarBelowTheNoise() {
    Outcome outcome = run(scenario("training", 10).withSnrDb(-20), 2000, 40);
    assertThat(outcome.finalGain()).isGreaterThan(0.95);
    assertThat(outcome.finalSentGain()).isGreaterThan(0.9);
  }

  @Test
  void trainingSearchesAgainWhenAWeakBeamCollapses() {
    Scenario scenario = scenario("training", 10).withSnrDb(-20).withRedrawAtSlot(2000);
    assertThat(run(scenario, 5000, 20).finalGain()).isGreaterThan(0.9);
  }

  private static int slotsToNineTenths(double[] gain, int from) {
    return IntStream.range(from, gain.length).filter(i -> gain[i] >= 0.9).findFirst().orElseThrow()
        - from;
  }

  private static double slotsTo(double gain, Scenario scenario, int slots, int trials) {
    return run(scenario, slots, trials).medianSlotsTo(gain).orElseThrow();
  }

  private static Scenario scenario(String algorithm, int transmitters) {
    return new Scenario(FeedbackAlgorithms.named(algorithm), transmitters);
  }

  private static Outcome run(Scenario scenario, int slots, int trials) {
    return new MonteCarlo(scenario, slots, trials, 1).run();
  }
}
