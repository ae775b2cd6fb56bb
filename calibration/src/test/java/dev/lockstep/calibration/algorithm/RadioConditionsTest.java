package dev.lockstep.calibration.algorithm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.DoubleSummaryStatistics;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The algorithms under what radios do to them. The score is the gain of the phases sent. */
class RadioConditionsTest {
  static Stream<Arguments> independentClocks() {
    return Stream.of("tracking", "training", "sweep")
        .flatMap(name -> Stream.of(Arguments.of(name, 10, false), Arguments.of(name, 40, true)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"one-bit", "tracking", "sweep", "training"})
  void onASharedClockTheBeamFormsAndHolds(String name) {
    for (int delay : new int[] {0, 20}) {
      for (int n : new int[] {1, 2, 3, 4, 7, 16}) {
        for (int seed = 0; seed < 3; seed++) {
          RadioLoop loop = new RadioLoop(name, n, delay, seed);
          loop.run(1400);
          assertThat(Math.min(loop.run(100), loop.run(500)))
              .as("N = %d, delay %d, seed %d", n, delay, seed)
              .isGreaterThan(0.98);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("independentClocks")
  void convergesIn800SlotsAndLosesLittleToProbingAndChasing(
      String name, int delay, boolean smooth) {
    assertSoundAfter(name, delay, smooth, 0, (loop, seed) -> {});
  }

  @ParameterizedTest
  @MethodSource("independentClocks")
  void recoversFromAChannelJump(String name, int delay, boolean smooth) {
    assertSoundAfter(name, delay, smooth, 600, (loop, seed) -> loop.channel[seed % 4] += 2.5);
  }

  @ParameterizedTest
  @MethodSource("independentClocks")
  void carriesOnWithoutOneTransmitter(String name, int delay, boolean smooth) {
    assertSoundAfter(name, delay, smooth, 600, (loop, seed) -> loop.amplitude[seed % 4] = 0);
  }

  @ParameterizedTest
  @MethodSource("independentClocks")
  void recoversFromGarbageMeasurements(String name, int delay, boolean smooth) {
    double[] sizes = {0, 0.1, 3, 1e6, Double.NaN};
    assertSoundAfter(
        name,
        delay,
        smooth,
        600,
        (loop, seed) -> loop.runOnGarbage(100, sizes[seed % sizes.length]));
  }

  @ParameterizedTest
  @MethodSource("independentClocks")
  void aRestartedTransmitterRejoins(String name, int delay, boolean smooth) {
    assertSoundAfter(
        name,
        delay,
        smooth,
        600,
        (loop, seed) -> {
          loop.restart(seed % 4);
          loop.channel[seed % 4] += seed;
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"tracking", "sweep", "training"})
  void aRunThatStartsOnGarbageStillConverges(String name) {
    double[] sizes = {0, 1e-3, 3, 1e6, Double.NaN};
    for (int seed = 0; seed < 10; seed++) {
      RadioLoop loop = new RadioLoop(name, 4, 20, seed).losing(0.1);
      loop.runOnGarbage(300, sizes[seed % sizes.length]);
      loop.run(800);
      assertThat(loop.run(200)).as("seed %d", seed).isGreaterThan(0.98);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tracking", "training"})
  void aLongRunHoldsItsGain(String name) {
    RadioLoop loop = new RadioLoop(name, 4, 20, 1).wobbling(0.25, true).losing(0.1);
    loop.run(800);
    for (int i = 0; i < 75; i++) {
      assertThat(loop.run(2000)).isGreaterThan(0.98);
    }
  }

  private static void assertSoundAfter(
      String name, int delay, boolean smooth, int slots, ObjIntConsumer<RadioLoop> event) {
    DoubleSummaryStatistics gains = new DoubleSummaryStatistics();
    for (int seed = 0; seed < 15; seed++) {
      RadioLoop loop = new RadioLoop(name, 4, delay, seed).wobbling(0.25, smooth);
      loop.run(800);
      event.accept(loop, seed);
      if (slots > 0) {
        loop.run(slots);
      }
      gains.accept(loop.run(200));
    }
    assertThat(gains.getAverage()).isGreaterThan(0.985);
    assertThat(gains.getMin()).isGreaterThan(0.95);
  }
}
