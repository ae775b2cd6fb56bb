package dev.lockstep.calibration.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.FeedbackAlgorithms;
import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.calibration.algorithm.ReceiverHalf;
import dev.lockstep.calibration.algorithm.TransmitterHalf;
import dev.lockstep.flowgraph.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MonteCarloTest {
  private final Listener listener = new Listener();

  @ParameterizedTest
  @ValueSource(strings = {"one-bit", "tracking", "sweep", "training"})
  void theOutcomeDependsOnTheSeedAndNotOnTheThreads(String name) {
    Scenario scenario =
        new Scenario(FeedbackAlgorithms.named(name), 20)
            .withSnrDb(10)
            .withDriftRadians(0.01)
            .withFeedbackDelaySlots(3)
            .withFeedbackLoss(0.05);
    double[] one = new MonteCarlo(scenario, 200, 7, 5).run(1, done -> {}).meanGain();
    assertThat(new MonteCarlo(scenario, 200, 7, 5).run(3, done -> {}).meanGain()).isEqualTo(one);
    assertThat(new MonteCarlo(scenario, 200, 7, 6).run().meanGain()).isNotEqualTo(one);
  }

  @Test
  void withoutFeedbackTheGainStaysThatOfRandomPhases() {
    Scenario cut = new Scenario(FeedbackAlgorithms.named("tracking"), 25).withFeedbackLoss(1);
    Outcome outcome = new MonteCarlo(cut, 5, 2000, 1).run();
    assertThat(outcome.finalGain()).isCloseTo(Math.sqrt(Math.PI * 25) / 2 / 25, within(0.007));
    assertThat(outcome.medianSlotsTo(0.75)).isEmpty();
  }

  @Test
  void theNoiseHasTheStatedPowerAgainstOneTransmitter() {
    play(new Scenario(listener, 1).withSnrDb(-3), 20_000);
    double noise = Math.pow(10, 0.3);
    assertThat(listener.measured.get(0).noiseVariance()).isCloseTo(noise, within(1e-9));
    assertThat(
            listener.measured.stream()
                .mapToDouble(m -> m.real() * m.real() + m.imaginary() * m.imaginary())
                .average()
                .orElseThrow())
        .isCloseTo(1 + noise, within(0.07));
  }

  @Test
  void driftIsAUniformStepAndDopplerASteadyOne() {
    double[] drift = turns(new Scenario(listener, 1).withDriftRadians(0.3));
    assertThat(Arrays.stream(drift).map(x -> x * x).average().orElseThrow())
        .isCloseTo(0.3 * 0.3 / 3, within(0.002));
    double[] doppler = turns(new Scenario(listener, 1).withDopplerRadians(0.3));
    assertThat(Math.abs(doppler[0])).isBetween(1e-3, 0.3);
    assertThat(Arrays.stream(doppler).map(x -> Math.abs(x - doppler[0])).max().orElseThrow())
        .isLessThan(1e-4);
  }

  @Test
  void answersArriveAfterTheDelayUnlessLost() {
    play(new Scenario(listener, 4).withFeedbackDelaySlots(7).withFeedbackLoss(0.25), 2007);
    assertThat(listener.lateness).containsOnly(7L);
    assertThat(listener.lateness.size() / 8000.0).isCloseTo(0.75, within(0.015));
  }

  @Test
  void progressThatThrowsStopsTheRun() {
    Scenario scenario = new Scenario(FeedbackAlgorithms.named("tracking"), 100);
    assertThatThrownBy(
            () ->
                new MonteCarlo(scenario, 100_000, 1_000_000, 1)
                    .run(
                        2,
                        done -> {
                          throw new CancellationException();
                        }))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void aTrialTooLargeForMemoryIsRefused() {
    Scenario huge = new Scenario(listener, 100_000).withFeedbackDelaySlots(100_000);
    assertThatThrownBy(() -> new MonteCarlo(huge, 10, 1, 1).run())
        .isInstanceOf(BadInputException.class);
  }

  private double[] turns(Scenario scenario) {
    listener.measured.clear();
    play(scenario, 3000);
    double[] angle =
        listener.measured.stream().mapToDouble(m -> Math.atan2(m.imaginary(), m.real())).toArray();
    return IntStream.range(1, angle.length)
        .mapToDouble(i -> Math.IEEEremainder(angle[i] - angle[i - 1], 2 * Math.PI))
        .toArray();
  }

  private static void play(Scenario scenario, int slots) {
    Trial trial = new Trial(scenario, 1);
    IntStream.range(0, slots).forEach(slot -> trial.step());
  }

  /** Steers nothing, and notes what it is told. */
  private static final class Listener implements FeedbackAlgorithm {
    final List<Measurement> measured = new ArrayList<>();
    final List<Long> lateness = new ArrayList<>();

    @Override
    public String name() {
      return "listener";
    }

    @Override
    public ReceiverHalf receiver(LoopSetup setup) {
      return (slot, measurement) -> {
        measured.add(measurement);
        return slot;
      };
    }

    @Override
    public TransmitterHalf transmitters(LoopSetup setup, int first, int count) {
      return new TransmitterHalf() {
        private long now;

        @Override
        public float[] phases(long slot) {
          now = slot;
          return keptPhases();
        }

        @Override
        public void feedback(long slot, long payload) {
          assertThat(payload).isEqualTo(slot);
          lateness.add(now - slot);
        }

        @Override
        public float[] keptPhases() {
          return new float[count];
        }
      };
    }
  }
}
