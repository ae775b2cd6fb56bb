package dev.lockstep.calibration.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.sdrdriver.radio.RadioException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The headline numbers are right or unknown, and a run with no beam names its cause. */
class VerdictTest {
  private final Trace trace = new Trace();

  @Test
  void slotsTo90IsWhereTheGainStaysThere() {
    LoopResult result = trace.run("version=1", "duration=0.4 s");
    int lastLow =
        IntStream.range(0, trace.gains.size())
            .filter(n -> trace.gains.get(n) < 0.9)
            .max()
            .orElseThrow();
    assertThat(result.slotsTo90()).hasValue(trace.readings.get(lastLow + 1).answer().step() + 1);
  }

  @Test
  void unequalTransmittersAreJudgedAgainstTheirMeanPowerAndTheStrongest() {
    LoopResult result = trace.run("air.gains=[1, 0.01, 0.01, 0.01]", "duration=0.4 s");
    double amplitude = 1.03 * result.gain();
    assertThat(result.decibelsOverOne())
        .isCloseTo(20 * Math.log10(amplitude / Math.sqrt(1.0003 / 4)), within(0.01));
    assertThat(trace.verdict.decibelsOverStrongest())
        .isCloseTo(20 * Math.log10(amplitude), within(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "air.eight_bit=true; air.overdrive=-40dB | too small | only a few steps",
        "air.eight_bit=true; air.overdrive=25dB | clipped | is clipping",
        "clock=independent; air.clock_error=100ppm | could not be measured | outside the search range"
      })
  void anEstimateThatCannotBeTrustedIsWithheld(String settings, String reason, String warning) {
    LoopResult result = trace.run((settings + ";duration=1 s").split(";"));
    assertThat(result.estimatedGain()).isNaN();
    assertThat(trace.verdict.unknownEstimate()).contains(reason);
    assertThat(trace.warnings).anyMatch(text -> text.contains(warning));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "feedback.delay=500ms | feedback takes 500 ms",
        "algorithm=one-bit; feedback.loss=50%; transmitters=16 | 50% of the feedback is lost",
        "feedback.loss=100% | all 4 transmitters hear no feedback",
        "duration=20 ms | ended before steering began",
        "duration=40 ms | too few steps",
        "transmitters=2; air.faults=[{type: unplug, radio: 1, at: 0.5 s}] | tx1 dropped out"
      })
  void aRunWithNoBeamNamesTheCause(String settings, String cause) {
    trace.run(("duration=1 s;" + settings).split(";"));
    assertThat(trace.verdict.beam()).isFalse();
    assertThat(trace.verdict.cause()).contains(cause);
    assertThat(trace.warnings).contains(trace.verdict.cause());
  }

  /** Echoes that move, a tone that slips, and transmitters that send only pilots for a while. */
  @ParameterizedTest
  @ValueSource(ints = {151, 231, 276, 525, 1005, 1107, 2164})
  void whereLevelsFadeOrSomeAreOutOfStepTheEstimateIsStillRightOrUnknown(int seed) {
    LoopResult result = trace.run(RandomExperiments.draw(seed));
    assertThat(Math.abs(result.estimatedGain() - result.gain()) > 0.1)
        .as("%s for %s", result.estimatedGain(), result.gain())
        .isFalse();
    assertThat(Double.isNaN(result.estimatedGain()))
        .isEqualTo(trace.verdict.unknownEstimate() != null);
  }

  @Test
  void aTransmitterThatLeavesDuringTheLastTenthStillCountsTowardsTheIdeal() {
    LoopResult result =
        trace.run(
            "algorithm=direct",
            "transmitters=2",
            "duration=2 s",
            "air.faults=[{type: unplug, radio: 1, at: 1.85 s}]");
    // Both send for a quarter of that time, and one for the rest.
    assertThat(result.gain()).isCloseTo(Math.sqrt(0.25 + 0.75 / 4), within(0.02));
  }

  /** {@code -Dlockstep.experiments=500} runs the whole set. */
  @Test
  void inRandomExperimentsTheEstimateIsNearTheTruthOrUnknownAndALowGainHasAWarning() {
    List<String> wrong = new ArrayList<>();
    int judged = 0;
    int count = Integer.getInteger("lockstep.experiments", 20);
    for (int seed = Integer.getInteger("lockstep.firstExperiment", 0); count-- > 0; seed++) {
      String[] settings = RandomExperiments.draw(seed);
      Trace run = new Trace();
      try {
        LoopResult result = run.run(settings);
        judged += Double.isNaN(result.estimatedGain()) ? 0 : 1;
        if (Math.abs(result.estimatedGain() - result.gain()) > 0.1
            || (!(result.gain() >= 0.8) && run.warnings.isEmpty())) {
          wrong.add(
              String.join(";", settings)
                  + " gave "
                  + result.estimatedGain()
                  + " for "
                  + result.gain());
        }
      } catch (RadioException unheard) {
        assertThat(unheard).hasMessageStartingWith("no transmitter");
      }
    }
    assertThat(wrong).isEmpty();
    assertThat(judged).isGreaterThan(Integer.getInteger("lockstep.experiments", 20) / 2);
  }
}
