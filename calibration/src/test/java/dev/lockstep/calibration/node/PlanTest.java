package dev.lockstep.calibration.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.frame.StepCounter;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.flowgraph.BadInputException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanTest {
  static Plan plan(String... settings) {
    Experiment experiment = Experiment.of(settings);
    return Plan.of(experiment, Message.of(experiment));
  }

  @Test
  void onlyStreamsThatStartInStepGoUncalibrated() {
    assertThat(plan().calibrates()).isFalse();
    assertThat(plan("clock=independent").calibrates()).isTrue();
    assertThat(plan("air.start_offset=1 ms").calibrates()).isTrue();
    assertThat(plan("transmitters=[{}, {delay: 1 us}]").calibrates()).isTrue();
    assertThat(Plan.acrossHosts(Experiment.of(), plan().message()).calibrates()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"2 MS/s", "8 MS/s", "20 MS/s"})
  void theSignalKeepsItsFrequencyAndStaysClearOfDc(String rate) {
    Plan plan = plan("clock=independent", "sample_rate=" + rate);

    assertThat(plan.tuningHz() + plan.offsetHz()).isEqualTo(915e6);
    assertThat(plan.offsetHz())
        .isGreaterThan(plan.layout().pilots().bandwidth() * plan.layout().sampleRateHz() / 2);
    assertThat(plan.warnings()).isEmpty();
  }

  @Test
  void theResolvedExperimentGivesTheSamePlanFromItsFile() {
    Experiment experiment = Experiment.of("clock=independent");
    Plan first = Plan.acrossHosts(experiment, Message.of(experiment));

    Plan again = Plan.of(Experiment.parse(first.experiment().toYaml(), List.of()), first.message());

    assertThat(again.experiment()).isEqualTo(first.experiment());
    assertThat(again.layout().frameSamples()).isEqualTo(first.layout().frameSamples());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "air.tx_queue=80 ms",
        "air.rx_transfer=30 ms",
        "air.dc_offset=5%",
        "air.snr=-5 dB",
        "air.multipath=tdl-a"
      })
  void noDefaultOfANodeDependsOnTheAir(String air) {
    Plan ideal = plan("calibration=on");
    Plan troubled = plan("calibration=on", air);
    assertThat(troubled.offsetHz()).isEqualTo(ideal.offsetHz());
    assertThat(troubled.latencySeconds()).isEqualTo(ideal.latencySeconds());
    assertThat(troubled.slotSamples()).isEqualTo(ideal.slotSamples());
    assertThat(troubled.layout().frameSamples()).isEqualTo(ideal.layout().frameSamples());
  }

  @Test
  void idealAirSkipsCalibrationAsAPlainSettingAndSaysSo() {
    assertThat(plan().notes()).singleElement().asString().contains("calibration: off");
    assertThat(plan().experiment()).isEqualTo(plan("calibration=off").experiment());
    assertThat(plan("calibration=off").notes()).isEmpty();
    assertThat(plan("algorithm=direct").calibrates()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"2 MS/s", "8 MS/s", "10 MS/s", "20 MS/s"})
  void onBoardsTheFramesEndWithTheReceiveTransfers(String rate) {
    long frame =
        plan("sample_rate=" + rate, "receiver=hackrf:1", "transmitters=[hackrf:2]")
            .layout()
            .frameSamples();
    assertThat(Math.max(frame, 131_072) % Math.min(frame, 131_072)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"slot=10 us, slot", "offset=700 kHz, outside the sampled band"})
  void refusesWhatCannotBeSent(String setting, String cause) {
    assertThatThrownBy(() -> plan(setting))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "calibration.mode=off, calibration is off",
    "offset=0, carrier leak",
    "frequency=5.8 GHz, wanders",
    "message.symbol_rate=500 Hz, too few symbols",
    "transmitters=[{phase: 1 rad}], steers each transmitter's phase away"
  })
  void warnsOfSettingsThatWillDisappoint(String setting, String warning) {
    assertThat(plan("clock=independent", setting).warnings())
        .singleElement()
        .asString()
        .contains(warning);
  }

  @Test
  void stepsAreNumberedAlikeWhereverANodeJoins() {
    FrameLayout layout = plan("version=1", "slot=100 us").layout();
    StepCounter fromTheStart = new StepCounter(layout, 32);
    long next = 0;
    for (long slot = 0; slot < 1000; slot++) {
      long step = fromTheStart.stepOf(slot);
      assertThat(step).isIn(-1L, next).isEqualTo(new StepCounter(layout, 32).stepOf(slot));
      next += step < 0 ? 0 : 1;
    }

    // Of 968 steering slots, three in each of six frames are mostly pilot.
    assertThat(next).isEqualTo(968 - 3 * 6);
  }
}
