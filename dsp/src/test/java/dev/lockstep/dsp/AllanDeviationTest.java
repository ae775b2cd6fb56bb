package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AllanDeviationTest {
  private static final double CARRIER_HZ = 915e6;
  private static final double Q1 = 1e-20;
  private static final double Q2 = 2.5e-17;

  private static List<String[]> rows(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .map(line -> line.strip().split("\\s+"))
        .toList();
  }

  /** Returns a crystal's phase every 16 ms, made in steps of 1 ms. */
  private static double[] crystal(int count, double driftPerSecond, double errorRad, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] radians = new double[count];
    double time = 0;
    double frequency = 2e-5;
    for (int n = 0; n < count; n++) {
      for (int step = 0; step < 16; step++) {
        time += frequency * 1e-3 + Math.sqrt(Q1 * 1e-3) * random.nextGaussian();
        frequency += driftPerSecond * 1e-3 + Math.sqrt(Q2 * 1e-3) * random.nextGaussian();
      }
      radians[n] = 2 * Math.PI * CARRIER_HZ * time + errorRad * random.nextGaussian();
    }
    return radians;
  }

  @Test
  void matchesStable32OnAnOvenControlledOscillator() throws IOException {
    Path folder = Path.of(System.getProperty("lockstep.root"), "../shared/measurements");
    assumeTrue(Files.isDirectory(folder));
    double[] hertz =
        rows(folder.resolve("ocxo_frequency.txt")).stream()
            .mapToDouble(row -> Double.parseDouble(row[0]))
            .toArray();
    AllanDeviation allan = AllanDeviation.ofFrequency(hertz, 10e6, 1);
    assertThat(rows(folder.resolve("ocxo_stable32_oadev_alltau.txt")))
        .hasSizeGreaterThan(200)
        .allSatisfy(
            row ->
                assertThat(allan.at(Double.parseDouble(row[1])))
                    .isCloseTo(Double.parseDouble(row[5]), withinPercentage(0.1)));
  }

  @Test
  void aSteadyDriftGivesDriftTimesTauOverRootTwo() {
    double[] hertz = new double[100];
    Arrays.setAll(hertz, n -> CARRIER_HZ * (1 + 1e-8 * n * 0.5));
    AllanDeviation allan = AllanDeviation.ofFrequency(hertz, CARRIER_HZ, 0.5);
    assertThat(allan.tausSeconds()).containsExactly(0.5, 1, 1.5, 2, 3, 3.5, 5, 6.5, 9, 12);
    for (double tau : allan.tausSeconds()) {
      assertThat(allan.at(tau)).isCloseTo(1e-8 * tau / Math.sqrt(2), withinPercentage(1e-4));
    }
  }

  @Test
  void whiteAndRandomWalkFrequencyNoiseGiveTheirClosedForm() {
    AllanDeviation allan = AllanDeviation.ofPhase(crystal(20_000, 0, 0, 1), CARRIER_HZ, 0.016);
    for (double tau : new double[] {0.016, 0.048, 0.16}) {
      assertThat(allan.at(tau)).isCloseTo(Math.sqrt(Q1 / tau + Q2 * tau / 3), withinPercentage(4));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void theFitSeesThroughDriftAndMeasurementNoise(long seed) {
    AllanDeviation.Noise noise =
        AllanDeviation.ofPhase(crystal(20_000, 1e-8, 0.05, seed), CARRIER_HZ, 0.016).fit(0, 0.3);
    assertThat(noise.whiteFm()).isCloseTo(Q1, withinPercentage(20));
    assertThat(noise.randomWalkFm()).isCloseTo(Q2, withinPercentage(10));
    assertThat(2 * Math.PI * CARRIER_HZ * Math.sqrt(noise.whitePhase()))
        .isCloseTo(0.05, withinPercentage(15));
  }

  @Test
  void aPerfectClockHasNoNoiseAndTooLittleDataIsRefused() {
    AllanDeviation still = AllanDeviation.ofPhase(new double[20], CARRIER_HZ, 1);
    assertThat(still.fit(0, 100).at(1)).isZero();
    assertThatIllegalArgumentException().isThrownBy(() -> still.at(10));
    assertThatIllegalArgumentException().isThrownBy(() -> still.fit(3, 100));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AllanDeviation.ofPhase(new double[] {0, Double.NaN, 0}, 1, 1));
  }
}
