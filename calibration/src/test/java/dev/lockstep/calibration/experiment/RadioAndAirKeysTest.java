package dev.lockstep.calibration.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.calibration.experiment.Experiment.Clock;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.sdrdriver.air.AirSettings;
import dev.lockstep.sdrdriver.air.DelayProfile;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RadioAndAirKeysTest {
  private static Setting typed(String yaml) {
    return Setting.parse(yaml, "test", Path.of(""), List.of());
  }

  private static RadioKeys radios(int version) {
    return new RadioKeys(typed(""), new RadioSettings(915e6, 8e6), version);
  }

  private static AirSettings air(String yaml, int version) {
    return AirKeys.read(typed(yaml), Clock.INDEPENDENT, 2, version);
  }

  @Test
  void versionOneKeepsTheReleasedDefaultsAndKeys() {
    assertThat(radios(1).transmitter(typed("radio: hackrf")).settings().queueSeconds())
        .isEqualTo(0.055);
    assertThat(air("", 1))
        .extracting("whiteFm", "randomWalkFm", "txQueueSeconds", "rxTransferSeconds")
        .containsExactly(8.5e-22, 5.5e-18, 0.055, 0.016);
    assertThat(AirKeys.write(air("", 1), 1).toString())
        .doesNotContain("warm_up", "multipath", "interferer");
  }

  @Test
  void laterVersionsGetMeasuredCrystalsAndTightQueues() {
    assertThat(radios(2).transmitter(typed("radio: hackrf")).settings().autoQueue()).isTrue();
    assertThat(air("", 2))
        .extracting("whiteFm", "randomWalkFm", "txQueueSeconds", "rxTransferSeconds")
        .containsExactly(1e-20, 2.5e-17, 0.006, 0.004);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void whatIsWrittenReadsBackTheSame(int version) {
    AirSettings air =
        air(
            "{multipath: {profile: TDL-C, delay_spread: 30 ns, doppler: 2 Hz}, warm_up: 0.6 ppm, interferer: 5%}",
            version);
    assertThat(air)
        .extracting("multipath", "dopplerHz", "warmUpPpm", "interfererDuty")
        .containsExactly(DelayProfile.TDL_C, 2.0, 0.6, 0.05);
    assertThat(air(AirKeys.write(air, version).toString(), version)).isEqualTo(air);
    for (String keys : List.of("radio: sim", "queue: auto", "queue: 55 ms")) {
      TransmitterSettings transmitter = radios(version).transmitter(typed(keys));
      String written = RadioKeys.write(transmitter, version).toString();
      assertThat(radios(version).transmitter(typed(written))).isEqualTo(transmitter);
    }
    ReceiverSettings receiver = radios(version).receiver(typed("{radio: hackrf, gain: auto}"));
    assertThat(receiver.settings().autoGain()).isTrue();
    assertThat(radios(version).receiver(typed(RadioKeys.write(receiver, version).toString())))
        .isEqualTo(receiver);
  }

  @Test
  void aLaterStageGainEndsAutomaticGain() {
    assertThat(radios(2).receiver(typed("{gain: auto, lna_gain: 24}")).settings())
        .extracting("lnaGainDb", "vgaGainDb")
        .containsExactly(24.0, 16.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "air.multipath=tdl-b | tdl-a",
        "air.multipath.doppler=-1 | 0 to 1000 Hz",
        "air.interferer.duty=2 | 0 to 1",
        "receiver.gain=20 | lna_gain",
        "transmitters.0.queue=0 | or auto"
      })
  void aBadValueIsRefusedWithWhatToUse(String override, String remedy) {
    assertThatThrownBy(() -> Experiment.of(override))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(remedy);
  }
}
