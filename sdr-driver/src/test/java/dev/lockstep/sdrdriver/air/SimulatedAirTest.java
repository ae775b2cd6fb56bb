package dev.lockstep.sdrdriver.air;

import static dev.lockstep.sdrdriver.air.AirFixture.LEVEL;
import static dev.lockstep.sdrdriver.air.AirFixture.RATE;
import static dev.lockstep.sdrdriver.air.AirFixture.STEP;
import static dev.lockstep.sdrdriver.air.AirFixture.TUNING;
import static dev.lockstep.sdrdriver.air.AirFixture.at;
import static dev.lockstep.sdrdriver.air.AirFixture.clean;
import static dev.lockstep.sdrdriver.air.AirFixture.polar;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;

class SimulatedAirTest {
  private static final double TONE = 0.07;

  private static void assertNear(Complex actual, Complex expected, double tolerance) {
    assertThat(actual.subtract(expected).abs())
        .as("%s against %s", actual, expected)
        .isLessThan(tolerance);
  }

  private static List<Fault> fault(Fault.Kind kind, int radio) {
    return List.of(new Fault(kind, radio, 1e-3));
  }

  @Test
  void withNoTroublesSampleNIsTheSumOfSamplesN() {
    AirFixture fixture = new AirFixture(clean(4), 4, TONE);
    assertThat(fixture.transmitters.get(0).limit()).isEqualTo(STEP + 8);
    IqBuffer heard = fixture.run(3000);
    assertThat(fixture.air.receiverScale()).isEqualTo(0.25);
    for (int n = 0; n < 3000; n++) {
      assertNear(at(heard, n), fixture.tone(n), 1e-5);
    }
    assertThat(fixture.transmitters.get(0).limit()).isEqualTo(3000 + STEP + 8);
    assertThat(fixture.transmitters.get(0).shortfalls()).isZero();
  }

  @Test
  void eachChannelAppliesItsGainPhaseAndDelay() {
    AirFixture fixture =
        new AirFixture(
            clean(2)
                .gains(List.of(1.0, 0.5))
                .phasesRad(List.of(0.3, -2.0))
                .delaysSeconds(List.of(0.4 / RATE, 1700.25 / RATE)),
            2,
            TONE);
    IqBuffer heard = fixture.run(5000);
    for (int n = 1720; n < 5000; n++) {
      Complex sum =
          fixture
              .tone(n - 0.4)
              .multiply(polar(1, 0.3))
              .add(fixture.tone(n - 1700.25).multiply(polar(0.5, -2)));
      assertNear(at(heard, n), sum.divide(1.5), 1e-3);
    }
  }

  @Test
  void trueGainIsTheCosineOfHalfThePhaseDifference() {
    AirFixture fixture =
        new AirFixture(clean(2).snrDb(0).carrierLeak(0.1).phasesRad(List.of(0.0, 1.0)), 2, TONE);
    fixture.run(1000);
    AirTruth before = fixture.air.truth();
    fixture.run(2000);
    assertThat(fixture.air.truth().gainSince(before)).isCloseTo(Math.cos(0.5), within(1e-4));
    assertThat(before.gainSince(before)).isZero();
  }

  @Test
  void noiseLiesTheSnrBelowOneTransmitter() {
    AirFixture fixture = new AirFixture(clean(1).snrDb(10), 1, TONE);
    IqBuffer heard = fixture.run(50_000);
    double power = 0;
    for (int n = 0; n < heard.length(); n++) {
      power +=
          Math.pow(
              at(heard, n).divide(fixture.air.receiverScale()).subtract(fixture.tone(n)).abs(), 2);
    }
    assertThat(power / heard.length()).isCloseTo(LEVEL * LEVEL / 10, withinPercentage(2));
  }

  @Test
  void oneClockErrorMovesCarrierAndSampleTimingAlike() {
    AirFixture fixture = new AirFixture(clean(1).clockErrorPpm(100), 1, TONE);
    IqBuffer heard = fixture.run(100_000);
    AirTruth.Channel truth = fixture.air.truth().channels().get(0);
    double error = truth.frequencyOffsetHz() / TUNING.frequencyHz();
    assertThat(Math.abs(error)).isBetween(1e-6, 200e-6);
    assertThat(truth.delaySeconds()).isCloseTo(-error * 100_000 / RATE, withinPercentage(0.1));
    for (int n = 20; n < heard.length(); n += 97) {
      Complex carrier = polar(1, 2 * Math.PI * truth.frequencyOffsetHz() * n / RATE);
      assertNear(at(heard, n), fixture.tone(n * (1 + error)).multiply(carrier), 0.015);
    }
    assertThat(fixture.transmitters.get(0).shortfalls()).isZero();
  }

  @Test
  void wanderHasThePhaseVarianceOfItsModel() {
    double q1 = 1e-19;
    double q2 = 3e-15;
    double seconds = 0.01024;
    double sum = 0;
    int trials = 600;
    for (int seed = 0; seed < trials; seed++) {
      SimulatedAir air =
          new SimulatedAir(clean(1).whiteFm(q1).randomWalkFm(q2).build(), 1, TUNING, STEP, seed);
      air.transmitter(0).transmit(TUNING).start();
      air.advance((int) (seconds * RATE));
      sum += Math.pow(air.truth().channels().get(0).phaseRad(), 2);
    }
    double one = Math.pow(2 * Math.PI * 915e6, 2) * (q1 * seconds + q2 * Math.pow(seconds, 3) / 3);
    assertThat(sum / trials).isCloseTo(2 * one, withinPercentage(15));
  }

  @Test
  void aStartOffsetShowsInTheSamplesAndInTheTruth() {
    AirFixture fixture = new AirFixture(clean(1).startOffsetSeconds(1e-3), 1, TONE);
    IqBuffer heard = fixture.run(4000);
    double lag = fixture.air.truth().channels().get(0).delaySeconds() * RATE;
    assertThat(lag).isBetween(10.0, 2000.0);
    assertNear(at(heard, 0), Complex.ZERO, 1e-9);
    assertNear(at(heard, 3000), fixture.tone(3000 - lag), 1e-3);
  }

  @Test
  void queueAndTransfersAddLatencyButNoDelay() {
    AirFixture fixture =
        new AirFixture(clean(1).txQueueSeconds(5e-3).rxTransferSeconds(1.2e-3), 1, TONE);
    assertThat(fixture.transmitters.get(0).limit()).isEqualTo(10_000 + STEP + 8);
    assertThat(fixture.run(2000).length()).isZero();
    IqBuffer heard = fixture.run(3000);
    assertThat(heard.length()).isEqualTo(3000);
    assertThat(fixture.drain(5000).length()).isEqualTo(1800);
    assertNear(at(heard, 2345), fixture.tone(2345), 1e-5);
  }

  @Test
  void theLeakSitsAtTheTransmittersCentreAndTheDcAtTheReceivers() {
    SimulatedAir air =
        new SimulatedAir(clean(1).carrierLeak(0.1).dcOffset(0.02).build(), 1, TUNING, STEP, 1);
    var receiver = air.receiver().receive(new RadioSettings(915e6 - RATE / 4, RATE));
    receiver.start();
    air.transmitter(0).transmit(TUNING).start();
    air.advance(600);
    IqBuffer heard = new IqBuffer(600);
    receiver.read(heard, 0, 600);
    for (int n = 0; n < 600; n++) {
      assertNear(
          at(heard, n),
          polar(0.1 * 0.98 / 1.1, n * Math.PI / 2).add(new Complex(0.02, 0.02)),
          1e-5);
    }
  }

  @Test
  void anOverdrivenEightBitReceiverRoundsAndClips() {
    IqBuffer heard = new AirFixture(clean(1).eightBit(true).overdriveDb(12), 1, TONE).run(1000);
    assertThat(heard.i()).contains(-1f, 127 / 128f);
    for (float value : heard.i()) {
      assertThat(value * 128).isEqualTo((float) Math.rint(value * 128)).isBetween(-128f, 127f);
    }
  }

  @Test
  void aLateTransmitterIsSilentAndThenBackOnTime() {
    AirFixture fixture = new AirFixture(clean(1), 1, TONE);
    fixture.run(1000);
    fixture.air.advance(3000);
    assertNear(at(fixture.drain(3000), 1500), Complex.ZERO, 1e-9);
    assertNear(at(fixture.run(1000), 500), fixture.tone(4500), 1e-5);
    assertThat(fixture.transmitters.get(0).shortfalls()).isOne();
  }

  @Test
  void aJumpTurnsThePhaseOneWayAtATransmitterAndTheOtherAtTheReceiver() {
    AirFixture sender = new AirFixture(clean(1).faults(fault(Fault.Kind.JUMP, 0)), 1, TONE);
    IqBuffer heard = sender.run(4000);
    assertNear(at(heard, 1999), sender.tone(1999), 1e-5);
    assertNear(at(heard, 3000), sender.tone(3000).multiply(polar(1, 2.5)), 1e-5);
    AirFixture listener =
        new AirFixture(clean(1).faults(fault(Fault.Kind.JUMP, Fault.RECEIVER)), 1, TONE);
    assertNear(at(listener.run(4000), 3000), listener.tone(3000).multiply(polar(1, -2.5)), 1e-5);
  }

  @Test
  void aSlipDelaysATransmitterAndAdvancesTheReceiver() {
    AirFixture sender = new AirFixture(clean(1).faults(fault(Fault.Kind.SLIP, 0)), 1, TONE);
    IqBuffer heard = sender.run(12_000);
    assertNear(at(heard, 5000), Complex.ZERO, 1e-9);
    assertNear(at(heard, 11_000), sender.tone(11_000 - 5864), 1e-5);
    assertThat(sender.transmitters.get(0).shortfalls()).isOne();
    AirFixture listener =
        new AirFixture(clean(1).faults(fault(Fault.Kind.SLIP, Fault.RECEIVER)), 1, TONE);
    assertNear(at(listener.run(12_000), 3000), listener.tone(3000 + 5864), 1e-5);
    assertThat(listener.receiver.shortfalls()).isOne();
  }

  @Test
  void anUnpluggedTransmitterIsNamedAndCanComeBackWithANewPhase() {
    AirFixture fixture = new AirFixture(clean(1).faults(fault(Fault.Kind.UNPLUG, 0)), 1, TONE);
    assertThatThrownBy(() -> fixture.run(4000))
        .isInstanceOf(RadioException.class)
        .hasMessageContaining("sim:tx0");
    assertThat(fixture.air.truth().channels().get(0).onAir()).isFalse();
    fixture.drain(4000);
    var lost = fixture.transmitters.set(0, fixture.air.transmitter(0).transmit(TUNING));
    lost.close();
    fixture.written[0] = 0;
    fixture.transmitters.get(0).start();
    IqBuffer heard = fixture.run(1000);
    AirTruth.Channel truth = fixture.air.truth().channels().get(0);
    assertThat(truth.phaseRad()).isNotZero();
    assertThat(truth.delaySeconds()).isCloseTo(3000 / RATE, within(1e-12));
    assertNear(at(heard, 500), fixture.tone(500).multiply(polar(1, truth.phaseRad())), 1e-5);
  }

  @Property(tries = 12, seed = "1")
  void theSamplesDoNotDependOnHowTheAirIsAdvanced(@ForAll @IntRange(min = 1, max = STEP) int step) {
    AirSettings.Builder troubled =
        AirSettings.builder()
            .clockErrorPpm(200)
            .whiteFm(1e-18)
            .randomWalkFm(1e-14)
            .startOffsetSeconds(1e-4)
            .carrierLeak(0.02)
            .faults(fault(Fault.Kind.JUMP, 1));
    IqBuffer expected = new AirFixture(troubled, 3, TONE).run(4000);
    AirFixture fixture = new AirFixture(troubled, 3, TONE);
    IqBuffer actual = fixture.run(4000, step);
    assertThat(actual.i()).containsExactly(expected.i(), within(1e-5f));
    assertThat(fixture.transmitters).allMatch(stream -> stream.shortfalls() == 0);
  }

  @Test
  void settingsThatDoNotFitAreRefused() {
    assertThatThrownBy(() -> new AirFixture(clean(2), 3, TONE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("one for each");
    assertThatThrownBy(() -> new AirFixture(clean(1).faults(fault(Fault.Kind.SLIP, 1)), 1, TONE))
        .hasMessageContaining("transmitter 1");
    assertThatThrownBy(() -> clean(1).snrDb(Double.NaN).build()).hasMessageContaining("SNR");
    SimulatedAir air = new SimulatedAir(AirSettings.DEFAULTS, 1, TUNING, STEP, 1);
    assertThatThrownBy(() -> air.receiver().receive(new RadioSettings(915e6, 1e6)))
        .hasMessageContaining("same sample_rate");
    air.transmitter(0).transmit(TUNING);
    assertThatThrownBy(() -> air.transmitter(0).transmit(TUNING)).hasMessageContaining("in use");
  }
}
