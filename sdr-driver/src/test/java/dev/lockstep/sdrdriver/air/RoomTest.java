package dev.lockstep.sdrdriver.air;

import static dev.lockstep.sdrdriver.air.AirFixture.LEVEL;
import static dev.lockstep.sdrdriver.air.AirFixture.RATE;
import static dev.lockstep.sdrdriver.air.AirFixture.TUNING;
import static dev.lockstep.sdrdriver.air.AirFixture.at;
import static dev.lockstep.sdrdriver.air.AirFixture.clean;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RoomTest {
  private static final int ROOMS = 1500;

  private static AirConfig config(AirSettings.Builder settings) {
    return new AirConfig(settings.build(), TUNING, 1, 1);
  }

  /** Returns what the paths make of a tone's sample 0. */
  private static Complex response(Multipath paths, double cyclesPerSample) {
    IqBuffer tone = new IqBuffer(128);
    for (int n = 0; n < tone.length(); n++) {
      tone.i()[n] = (float) Math.cos(2 * Math.PI * cyclesPerSample * (n - 100));
      tone.q()[n] = (float) Math.sin(2 * Math.PI * cyclesPerSample * (n - 100));
    }
    IqBuffer out = new IqBuffer(1);
    paths.setFraction(0);
    paths.apply(tone, 100, out, 1);
    return at(out, 0);
  }

  /** At a small spacing f, the mean of |H(f) − H(0)|² is (2πf)² times the mean squared delay. */
  @ParameterizedTest
  @EnumSource(names = {"TDL_A", "TDL_C", "TDL_D"})
  void aProfileHasUnitPowerAndTheDelaySpreadThatWasAsked(DelayProfile profile) {
    AirConfig config = config(clean(1).multipath(profile).delaySpreadSeconds(3 / RATE));
    SplittableRandom random = new SplittableRandom(1);
    double power = 0;
    double meanDelay = 0;
    double squaredDelay = 0;
    for (int room = 0; room < ROOMS; room++) {
      Multipath paths = new Multipath(config, random);
      Complex here = response(paths, 0);
      Complex slope = response(paths, 1e-3).subtract(here).divide(2 * Math.PI * 1e-3);
      power += Math.pow(here.abs(), 2) / ROOMS;
      meanDelay -= slope.multiply(here.conjugate()).getImaginary() / ROOMS;
      squaredDelay += Math.pow(slope.abs(), 2) / ROOMS;
    }
    assertThat(power).isCloseTo(1, within(0.07));
    assertThat(Math.sqrt(squaredDelay - meanDelay * meanDelay)).isCloseTo(3, withinPercentage(6));
  }

  @Test
  void fadingHasClarkesAutocorrelation() {
    double dopplerHz = 0.05 * RATE / AirConfig.TICK;
    AirConfig config = config(clean(1).multipath(DelayProfile.TDL_A).dopplerHz(dopplerHz));
    SplittableRandom random = new SplittableRandom(2);
    double[] correlation = new double[14];
    for (int room = 0; room < ROOMS; room++) {
      Multipath paths = new Multipath(config, random);
      Complex first = response(paths, 0).conjugate();
      for (int lag = 0; lag < correlation.length; lag++, paths.tick()) {
        correlation[lag] += response(paths, 0).multiply(first).getReal() / ROOMS;
      }
    }
    for (int lag = 1; lag < correlation.length; lag++) {
      assertThat(correlation[lag]).isCloseTo(BesselJ.value(0, 0.1 * Math.PI * lag), within(0.07));
    }
  }

  @Test
  void withEchoesTheTrueGainCountsWhatIsHeardOfEachTransmitter() {
    AirSettings.Builder room = clean(2).multipath(DelayProfile.TDL_C).delaySpreadSeconds(1e-6);
    double[] rms = new double[3];
    double trueGain = 0;
    List<List<Double>> gains = List.of(List.of(1.0, 0.0), List.of(0.0, 1.0), List.of(1.0, 1.0));
    for (int k = 0; k < rms.length; k++) {
      AirFixture fixture = new AirFixture(room.gains(gains.get(k)), 2, 0.07);
      fixture.run(1000);
      AirTruth before = fixture.air.truth();
      rms[k] = Math.sqrt(Samples.energy(fixture.run(3000), 0, 3000)) / fixture.air.receiverScale();
      trueGain = fixture.air.truth().gainSince(before);
    }
    assertThat(Math.abs(rms[0] / rms[1] - 1)).isGreaterThan(0.1);
    assertThat(trueGain).isCloseTo(rms[2] / (rms[0] + rms[1]), within(1e-4));
  }

  @Test
  void warmingUpMovesCarrierAndTimingTogetherWithATimeConstantOfAMinute() {
    RadioSettings slow = new RadioSettings(915e6, 5120);
    SimulatedAir air = new SimulatedAir(clean(1).warmUpPpm(10).build(), 1, slow, 512, 3);
    air.transmitter(0).transmit(slow).start();
    air.advance(60 * 5120);
    AirTruth.Channel early = air.truth().channels().get(0);
    air.advance(60 * 5120);
    double finalHz = early.frequencyOffsetHz() / (1 - Math.exp(-1));
    assertThat(Math.abs(finalHz)).isBetween(100.0, 2 * 9150.0);
    assertThat(air.truth().channels().get(0).frequencyOffsetHz())
        .isCloseTo(finalHz * (1 - Math.exp(-2)), withinPercentage(0.1));
    assertThat(early.delaySeconds())
        .isCloseTo(-finalHz / 915e6 * 60 * Math.exp(-1), withinPercentage(1));
  }

  @Test
  void theInterfererKeepsItsDutyAndLevelAndStaysOutOfTheTruth() {
    RadioSettings slow = new RadioSettings(915e6, 2e4);
    AirSettings settings = clean(1).interfererDuty(0.2).interfererDb(6).build();
    SimulatedAir air = new SimulatedAir(settings, 1, slow, 512, 3);
    var receiver = air.receiver().receive(slow);
    receiver.start();
    IqBuffer heard = new IqBuffer(1_000_000);
    for (int done = 0; done < heard.length(); done += receiver.read(heard, done, 1000)) {
      air.advance(1000);
    }
    float[] magnitudes = new float[heard.length()];
    Samples.magnitude(heard, 0, magnitudes, 0, magnitudes.length);
    double level = LEVEL * Math.pow(10, 6 / 20.0) * air.receiverScale();
    int busy = 0;
    int quiet = 0;
    for (float magnitude : magnitudes) {
      busy += Math.abs(magnitude - level) < 1e-3 ? 1 : 0;
      quiet += magnitude == 0 ? 1 : 0;
    }
    assertThat(busy + quiet).isEqualTo(magnitudes.length);
    assertThat((double) busy / magnitudes.length).isCloseTo(0.2, within(0.03));
    assertThat(air.truth().sumEnergy()).isZero();
  }

  @Test
  void aRoomDoesNotDependOnHowTheAirIsAdvanced() {
    AirSettings.Builder room =
        clean(2)
            .multipath(DelayProfile.TDL_D)
            .dopplerHz(50)
            .clockErrorPpm(20)
            .warmUpPpm(5)
            .carrierLeak(0.02)
            .interfererDuty(1);
    assertThat(
            Arrays.equals(
                new AirFixture(room, 2, 0.07).run(4000, 37).i(),
                new AirFixture(room, 2, 0.07).run(4000).i()))
        .isTrue();
  }

  @Test
  void theReceiversGainScalesBeforeItsConverter() {
    AirFixture fixture = new AirFixture(clean(1).eightBit(true), 1, 0);
    assertThat(fixture.receiver.setGainDb(-20 * Math.log10(4))).isCloseTo(-12.04, within(0.01));
    assertThat(fixture.run(1000).i()[500]).isEqualTo(0.125f);
    assertThat(fixture.receiver.setGainDb(500)).isEqualTo(fixture.receiver.maxGainDb());
    assertThat(fixture.run(1000).i()[500]).isEqualTo(127 / 128f);
  }

  @Test
  void settingsKeepTheirRoomThroughABuilderAndCompareByIt() {
    AirSettings room = AirSettings.builder().multipath(DelayProfile.TDL_A).dopplerHz(2).build();
    assertThat(room.toBuilder().faults(List.of()).build()).isEqualTo(room).hasSameHashCodeAs(room);
    assertThat(room).isNotEqualTo(AirSettings.DEFAULTS);
    assertThatThrownBy(() -> room.toBuilder().delaySpreadSeconds(1).build())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("0 to 10 µs");
  }
}
