package dev.lockstep.calibration.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.sdrdriver.radio.RadioException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationTest {
  private final Trace trace = new Trace();

  @ParameterizedTest
  @ValueSource(strings = {"one-bit", "tracking", "sweep", "training"})
  void everyAlgorithmFormsABeamOnIndependentClocks(String algorithm) {
    LoopResult result = trace.run("clock=independent", "duration=2.5 s", "algorithm=" + algorithm);

    assertThat(result.gain()).isGreaterThan(0.9);
    assertThat(result.estimatedGain()).isCloseTo(result.gain(), within(0.02));
    assertThat(trace.warnings).isEmpty();
  }

  @Test
  void calibrationAloneMeasuresDelayLevelAndLatencyAndSendsNoMessage() {
    Experiment experiment =
        Experiment.of(
            "transmitters=3",
            "air.delays=[0 s, 1.3 us, 2.00035 ms]",
            "air.gains=[1, 0.5, 0.1]",
            "air.tx_queue=20 ms",
            "feedback.delay=10 ms");

    LoopResult result = trace.run(Plan.forCalibration(experiment, Message.of(experiment)));

    List<TransmitterHealth> found = result.transmitters();
    double[] delays = {0, 2.6, 4000.7};
    double[] gains = {1, 0.5, 0.1};
    for (int n = 0; n < 3; n++) {
      assertThat(found.get(n).status().delaySamples()).isCloseTo(delays[n], within(0.05));
      assertThat(found.get(n).status().offsetHz()).isCloseTo(0, within(0.1));
      assertThat(found.get(n).level() / found.get(0).level()).isCloseTo(gains[n], within(0.01));
      assertThat(found.get(n).status().latencySeconds())
          .isCloseTo(0.03 + delays[n] / 2e6, within(2e-3));
    }
    assertThat(found.get(0).snrDb()).isCloseTo(20, within(0.5));
    assertThat(trace.readings).allMatch(slot -> slot.stage() == Stage.CALIBRATING);
  }

  @Test
  void calibrationLeavesThePhasesToTheAlgorithm() {
    LoopResult result =
        trace.run(
            "calibration.mode=on",
            "transmitters=2",
            "air.phases=[0 deg, 120 deg]",
            "duration=0.3 s");

    List<TransmitterHealth> before = result.transmittersBefore();
    assertThat(Math.cos(before.get(1).phaseRad() - before.get(0).phaseRad())).isLessThan(0);
  }

  @ParameterizedTest
  @CsvSource({
    "shared, jump, 1", "shared, slip, 1", "shared, slip, receiver",
    "independent, jump, 1", "independent, slip, 1", "independent, slip, receiver"
  })
  void theBeamComesBackAfterAFault(String clock, String fault, String radio) {
    LoopResult result =
        trace.run(
            "clock=" + clock,
            "duration=3 s",
            "air.faults=[{type: %s, radio: %s, at: 1.5 s}]".formatted(fault, radio));

    List<Double> afterFault = trace.gains.subList(trace.gains.size() / 2, trace.gains.size());
    assertThat(afterFault).anyMatch(gain -> gain < 0.85);
    assertThat(result.gain()).isGreaterThan(0.9);
    assertThat(result.transmitters())
        .allMatch(each -> each.lock() == TransmitterHealth.Lock.LOCKED);
  }

  @Test
  void theRestCarryOnWhenATransmitterIsUnplugged() {
    LoopResult result =
        trace.run("duration=0.8 s", "air.faults=[{type: unplug, radio: 2, at: 0.4 s}]");

    // The ideal stays that of all four.
    assertThat(result.gain()).isBetween(0.97 * 0.75, 0.75);
    assertThat(result.estimatedGain()).isBetween(0.97 * 0.75, 0.76);
    assertThat(trace.verdict.gainInBeam()).isGreaterThan(0.97);
    assertThat(trace.verdict.beam()).isTrue();
    assertThat(result.decibelsOverOne()).isCloseTo(20 * Math.log10(3), within(0.3));
    assertThat(trace.warnings)
        .isNotEmpty()
        .allMatch(text -> text.startsWith("tx2 ") || text.startsWith("only 3 of 4"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "air.clock_error=20 ppm; the clocks are not locked",
        "air.gains=[1, 1, 0, 1]; tx2 cannot be heard",
        "air.overdrive=15 dB; the receiver is clipping"
      })
  void saysWhatIsWrongAndStillFormsABeam(String trouble, String warning) {
    LoopResult result =
        trace.run("calibration.mode=on", "air.eight_bit=true", "duration=1 s", trouble);

    assertThat(trace.warnings).singleElement().asString().startsWith(warning);
    assertThat(result.gain()).isGreaterThan(0.9);
  }

  @Test
  void failsWhenNoTransmitterCanBeHeard() {
    assertThatThrownBy(
            () -> trace.run("calibration={mode: on, timeout: 0.2 s}", "feedback.loss=100%"))
        .isInstanceOf(RadioException.class)
        .hasMessageStartingWith("no transmitter can be heard");
  }
}
