package dev.lockstep.calibration.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.FeedbackPart;
import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.receiver.InputLevel;
import dev.lockstep.calibration.receiver.SlotReport;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Steering from the pilots alone, and the paper's experiment with no phase fed back. */
class DirectTest {
  private final Trace trace = new Trace();

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aGivenPhaseArrivesAsTheOffsetFromTheOthers(int seed) {
    LoopResult result =
        trace.run(
            "algorithm=direct",
            "seed=" + seed,
            "duration=0.4 s",
            "transmitters=[{}, {phase: 90 deg}]");
    List<TransmitterHealth> heard = result.transmitters();
    double offsetRad =
        Math.IEEEremainder(heard.get(1).phaseRad() - heard.get(0).phaseRad(), 2 * Math.PI);
    assertThat(Math.toDegrees(offsetRad)).isCloseTo(90, within(2.0));
    // The air's own account: |1 + e^(jθ)| / 2 = cos(θ / 2).
    assertThat(Math.toDegrees(2 * Math.acos(trace.gains.get(trace.gains.size() - 2))))
        .isCloseTo(90, within(2.0));
    assertThat(trace.verdict.cause()).contains("held at the phases");
  }

  @Test
  void aWeightForEachFrequencyBeatsTheBestSinglePhaseAmongEchoes() {
    String[] room = {
      "message.symbol_rate=500 kHz",
      "air.multipath={profile: tdl-a, delay_spread: 2 us}",
      "duration=0.8 s"
    };
    LoopResult shaped = trace.run(room[0], room[1], room[2], "algorithm=direct");
    LoopResult flat = trace.run(room[0], room[1], room[2], "algorithm=training");
    // Four Rayleigh channels in phase have a gain of √((1 + 3π/4) / 4) = 0.916, less the pilots.
    assertThat(shaped.gain()).isGreaterThan(0.9).isGreaterThan(flat.gain() + 0.05);
    assertThat(shaped.estimatedGain()).isCloseTo(shaped.gain(), within(0.05));
  }

  @Test
  void transmittersRideThroughFadesAndInterference() {
    LoopResult result =
        trace.run(
            "algorithm=direct",
            "clock=independent",
            "air.interferer=30%",
            "air.multipath={profile: tdl-a, doppler: 2 Hz}");
    assertThat(trace.warnings).isEmpty();
    assertThat(result.gain()).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @CsvSource({
    "shared, jump, 1",
    "shared, slip, 1",
    "independent, jump, 1",
    "independent, slip, 1",
    "independent, slip, receiver"
  })
  void aFaultCostsAFewFramesAndNoSearch(String clock, String fault, String radio) {
    LoopResult result =
        trace.run(
            "algorithm=direct",
            "clock=" + clock,
            "duration=1.3 s",
            "air.faults=[{type: %s, radio: %s, at: 1 s}]".formatted(fault, radio));
    List<Double> gains = trace.readings.stream().map(SlotReading::estimatedGain).toList();
    assertThat(gains.subList(1000, 1150)).anyMatch(gain -> gain < 0.85);
    assertThat(gains.subList(1150, 1300)).allMatch(gain -> gain > 0.9);
    assertThat(result.events()).noneMatch(Event::warning);
  }

  @ParameterizedTest
  @CsvSource({"12, 1, 0", "4, 2, 0", "4, 3, 30 ms"})
  void manySlipsAtOnceOrInARowNeedNoSearch(int transmitters, int inARow, String delay) {
    List<String> faults = new ArrayList<>();
    for (int n = 0; n < transmitters * inARow; n++) {
      // The first is spared, or equal slips would look like one of the receiver.
      if (n % transmitters > 0) {
        faults.add(
            "{type: slip, radio: %d, at: %d ms}"
                .formatted(n % transmitters, 900 + n / transmitters * 25));
      }
    }
    LoopResult result =
        trace.run(
            "algorithm=direct",
            "clock=independent",
            "duration=1.5 s",
            "transmitters=" + transmitters,
            "feedback.delay=" + delay,
            "air.faults=" + faults);
    assertThat(result.events()).noneMatch(Event::warning);
    assertThat(result.gain()).isGreaterThan(0.9);
  }

  @Test
  void quietClocksGetFewerPilotsThanNoisyOnes() {
    assertThat(lastPilotInterval("clock=shared")).isEqualTo(4);
    assertThat(lastPilotInterval("clock=independent")).isEqualTo(1);
  }

  private static int lastPilotInterval(String clock) {
    List<Feedback> sent = feedbackOf("algorithm=direct", clock, "duration=1.3 s");
    return sent.stream()
        .flatMap(each -> each.parts().stream())
        .filter(FeedbackPart.PilotInterval.class::isInstance)
        .map(part -> ((FeedbackPart.PilotInterval) part).frames())
        .reduce(0, (first, last) -> last);
  }

  @Test
  void withTimingAloneTheOneBitFormsTheBeam() {
    assertThat(
            trace
                .run(
                    "calibration=timing",
                    "algorithm=one-bit",
                    "air.start_offset=5 ms",
                    "duration=1 s")
                .gain())
        .isGreaterThan(0.95);
  }

  /** Feedback that told of a phase would have to change when the channels' phases do. */
  @Test
  void withTimingAloneTheCalibrationsFeedbackIsTheSameForAnyPhases() {
    List<Sighting> one = sightings("timing", "[0 deg]");
    List<Sighting> other = sightings("timing", "[-160 deg]");
    assertThat(one)
        .hasSameSizeAs(other)
        .anyMatch(Sighting.Timed.class::isInstance)
        .noneMatch(Sighting.Heard.class::isInstance);
    for (int n = 0; n < one.size(); n++) {
      assertThat(other.get(n)).hasSameClassAs(one.get(n));
      if (one.get(n) instanceof Sighting.Timed timed) {
        Sighting.Timed twin = (Sighting.Timed) other.get(n);
        assertThat(twin.offsetHz()).isCloseTo(timed.offsetHz(), within(0.5));
        assertThat(twin.delaySamples()).isCloseTo(timed.delaySamples(), within(0.2));
      }
    }
    assertThat(sightings("on", "[0 deg]")).anyMatch(Sighting.Heard.class::isInstance);
  }

  private static List<Sighting> sightings(String mode, String phases) {
    // With no steps the algorithm moves no phase, which leaves calibration alone on the link.
    return feedbackOf(
            "calibration=" + mode,
            "transmitters=1",
            "air.phases=" + phases,
            "air.snr=40 dB",
            "duration=0.3 s",
            "algorithm={type: one-bit, perturbation: 'uniform:1e-6'}")
        .stream()
        .flatMap(each -> each.sightings().stream())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"timing, 2.5", "on, 0"})
  void withTimingAloneNothingPutsAJumpBack(String mode, double leftRad) {
    List<Double> apart = new ArrayList<>();
    new Trace() {
      @Override
      public void health(List<TransmitterHealth> heard) {
        apart.add(heard.get(1).phaseRad() - heard.get(0).phaseRad());
      }
    }.run(
        "calibration=" + mode,
        "transmitters=2",
        "duration=1 s",
        "air.faults=[{type: jump, radio: 1, at: 0.7 s}]",
        "algorithm={type: one-bit, perturbation: 'uniform:1e-6'}");
    double moved = apart.get(apart.size() - 1) - apart.get(apart.size() * 6 / 10);
    assertThat(Math.IEEEremainder(moved, 2 * Math.PI)).isCloseTo(leftRad, within(0.05));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-35 dB", "25 dB"})
  void anAutomaticGainLeavesRoomForTheBeam(String overdrive) {
    List<InputLevel> levels = new ArrayList<>();
    Trace watcher =
        new Trace() {
          @Override
          public void report(SlotReport report) {
            levels.add(report.input());
          }
        };
    LoopResult result =
        watcher.run(
            "algorithm=direct",
            "clock=independent",
            "receiver.gain=auto",
            "air.overdrive=" + overdrive,
            "duration=1.5 s");
    assertThat(watcher.warnings).isEmpty();
    assertThat(result.estimatedGain()).isGreaterThan(0.95);
    assertThat(levels.get(levels.size() - 1).rms()).isBetween(0.2, 0.5);
  }

  private static List<Feedback> feedbackOf(String... settings) {
    List<Feedback> sent = new ArrayList<>();
    new Trace() {
      @Override
      public void report(SlotReport report) {
        sent.add(report.feedback());
      }
    }.run(settings);
    return sent;
  }
}
