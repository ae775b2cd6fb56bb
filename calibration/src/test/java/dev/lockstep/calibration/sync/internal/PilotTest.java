package dev.lockstep.calibration.sync.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PilotTest {
  @Test
  void noSlipByWholeFramesLeavesMostPilotsLookingRight() {
    PilotCode code = new PilotCode(PilotShape.scattered(4, 2e6, 0.2), 1);
    IqBuffer burst = new IqBuffer(1);
    float[] first = new float[600];
    for (int frame = 0; frame < first.length; frame++) {
      code.render(frame, 0, burst, 0, 1);
      first[frame] = burst.i()[0];
    }
    for (int slip = 1; slip <= 300; slip++) {
      int by = slip;
      long alike = IntStream.range(0, 300).filter(n -> first[n] == first[n + by]).count();
      assertThat(alike).as("%d frames", by).isLessThanOrEqualTo(by == 1 ? 0 : 100);
    }
  }

  private static final MessageBand NARROW = new MessageBand(0.17);

  private static Waveform pilot(PilotShape shape, int index, long frame) {
    PilotCode code = new PilotCode(shape, index);
    return (start, out, offset, count) -> code.render(frame, (int) start, out, offset, count);
  }

  private static PilotShape shape(boolean version1, int transmitters, double rateHz) {
    return version1
        ? PilotShape.even(transmitters, rateHz)
        : PilotShape.scattered(transmitters, rateHz, 0);
  }

  private static PilotReader reader(PilotShape shape) {
    return shape.scattered()
        ? new WidebandPilotReader(shape, new MessageBand(0.01), false)
        : new FlatPilotReader(shape);
  }

  /** Version 1 reads a delay of up to a chip. The newer pilots need only follow a small one. */
  @Property(tries = 16, seed = "1")
  void eachTransmittersGainPhaseAndDelayAreReadFromTheSum(
      @ForAll boolean version1,
      @ForAll @IntRange(min = 1, max = 40) int transmitters,
      @ForAll long seed) {
    PilotShape shape = shape(version1, transmitters, 2e6);
    Random random = new Random(seed);
    double most = version1 ? 3 : 0.3;
    double[] gains = random.doubles(transmitters, 0.05, 1).toArray();
    double[] phases = random.doubles(transmitters, -3, 3).toArray();
    double[] delays = random.doubles(transmitters, -most, most).toArray();
    IqBuffer sum = new IqBuffer(shape.samples());
    for (int n = 0; n < transmitters; n++) {
      Channels.add(pilot(shape, n, 5), delays[n], gains[n], phases[n], 0, sum);
    }
    List<PilotReading> readings = reader(shape).read(5, sum, 0);
    for (int n = 0; n < transmitters; n++) {
      assertThat(Math.sqrt(readings.get(n).power())).isCloseTo(gains[n], within(2e-3));
      assertThat(readings.get(n).phaseRad()).isCloseTo(phases[n], within(2e-3));
      assertThat(readings.get(n).delaySamples()).isCloseTo(delays[n], within(0.01));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theNoiseIsMeasuredUnderStrongPilots(boolean version1) {
    PilotShape shape = shape(version1, 4, 8e6);
    PilotReader reader = reader(shape);
    double mean = 0;
    for (int frame = 0; frame < 40; frame++) {
      IqBuffer sum = noise(shape, frame, 0.01);
      Channels.add(pilot(shape, 2, frame), 0.3, 1, 1, 0, sum);
      reader.read(frame, sum, 0);
      mean += reader.noisePower() / 40;
    }
    assertThat(mean).isCloseTo(0.01, within(0.0005));
  }

  @Test
  void aFlatChannelIsMeasuredAsWellAsItsEnergyAllows() {
    PilotShape shape = PilotShape.scattered(4, 2e6, NARROW.width());
    PilotReader reader = new WidebandPilotReader(shape, NARROW, true);
    double squares = 0;
    for (int frame = 0; frame < 300; frame++) {
      IqBuffer sum = noise(shape, frame, 1);
      Channels.add(pilot(shape, 1, frame), 0, 1, 0, 0, sum);
      PilotReading reading = reader.read(frame, sum, 0).get(1);
      squares += reading.phaseRad() * reading.phaseRad() / 300;
      assertThat(reading.shapeRad()).isEmpty();
    }
    // The Cramér-Rao bound on a phase is the noise over twice the energy.
    assertThat(squares)
        .isCloseTo(1 / (2 * 0.45 * 0.45 * shape.periodSamples()), withinPercentage(25));
  }

  @Test
  void anEchoGivesTheShapeOfItsClosedForm() {
    MessageBand band = new MessageBand(0.3);
    PilotShape shape = PilotShape.scattered(4, 8e6, band.width());
    IqBuffer sum = noise(shape, 1, 1e-4);
    Channels.add(pilot(shape, 0, 3), 0, 1, 0.4, 0, sum);
    Channels.add(pilot(shape, 0, 3), 6, 0.6, 2.4, 0, sum);
    PilotReading reading = new WidebandPilotReader(shape, band, true).read(3, sum, 0).get(0);
    assertThat(reading.shapeRad()).hasSize(MessageBand.POINTS);
    for (int point = 0; point < MessageBand.POINTS; point++) {
      double echoRad = 2.4 - 2 * Math.PI * band.frequency(point) * 6;
      double wanted =
          Math.atan2(
              Math.sin(0.4) + 0.6 * Math.sin(echoRad), Math.cos(0.4) + 0.6 * Math.cos(echoRad));
      double error = reading.phaseRad() + reading.shapeRad().get(point) - wanted;
      assertThat(Math.IEEEremainder(error, 2 * Math.PI)).isCloseTo(0, within(0.02));
    }
  }

  @Test
  void aStrongToneInTheBandSpoilsOnlyItsOwnBins() {
    PilotShape shape = PilotShape.scattered(4, 8e6, 0.04);
    IqBuffer sum = noise(shape, 1, 1e-4);
    Channels.add(pilot(shape, 0, 0), 0, 0.25, 1, 0, sum);
    Channels.add(Waveforms.tone(20.0 / shape.periodSamples()), 0, 3, 0, 0, sum);
    Channels.add(Waveforms.tone(21.0 / shape.periodSamples()), 0, 3, 0, 0, sum);
    Channels.add(Waveforms.tone(22.0 / shape.periodSamples()), 0, 3, 0, 0, sum);
    Channels.add(Waveforms.tone(23.0 / shape.periodSamples()), 0, 3, 0, 0, sum);
    PilotReading reading =
        new WidebandPilotReader(shape, new MessageBand(0.04), false).read(0, sum, 0).get(0);
    assertThat(reading.phaseRad()).isCloseTo(1, within(0.05));
  }

  @Test
  void theMessageOfAStreamThatSlippedIsNotTakenForItsPilot() {
    PilotShape shape = PilotShape.scattered(4, 8e6, 0.042);
    PilotReader reader = new WidebandPilotReader(shape, new MessageBand(0.042), true);
    for (int frame = 0; frame < 200; frame++) {
      IqBuffer sum = noise(shape, frame, 1e-3);
      Channels.add(pilot(shape, 1, frame), 0, 0.5, 1, 0, sum);
      Channels.add(Waveforms.shaped(Psk.QPSK.symbols(frame), 32, 0.35), 0, 1, 0, 0, sum);
      List<PilotReading> readings = reader.read(frame, sum, 0);
      assertThat(readings.get(0).power() / readings.get(0).variance()).isLessThan(12);
      assertThat(readings.get(1).phaseRad()).isCloseTo(1, within(0.1));
    }
  }

  @Test
  void aPilotThatSlippedByOneFrameIsMissedOftenEnoughToBeSearchedFor() {
    PilotShape shape = shape(false, 4, 2e6);
    int heard = 0;
    for (int frame = 0; frame < 100; frame++) {
      IqBuffer sum = noise(shape, frame, 1e-4);
      Channels.add(pilot(shape, frame % 4, frame), 0, 1, 0, 0, sum);
      PilotReading reading = reader(shape).read(frame + 1, sum, 0).get(frame % 4);
      heard += reading.power() / reading.variance() > 12 ? 1 : 0;
    }
    // Three misses in a row give a transmitter up, and that must be more likely than not.
    assertThat(Math.pow(1 - heard / 100.0, 3)).isGreaterThan(0.5);
  }

  @Test
  void inVersion1APilotThatSlippedByAWholeFrameIsTooWeak() {
    PilotShape shape = shape(true, 4, 2e6);
    IqBuffer sum = new IqBuffer(shape.samples());
    Channels.add(pilot(shape, 0, 7), 0, 1, 0, 0, sum);
    assertThat(reader(shape).read(8, sum, 0).get(0).power()).isLessThan(0.25);
  }

  @Property(tries = 10, seed = "3")
  void aSlippedPilotIsFoundUnderAStrongerMessage(@ForAll @IntRange(max = 30_000) int start) {
    PilotShape shape = PilotShape.scattered(4, 2e6, 0.085);
    IqBuffer frame = new IqBuffer(32_000);
    Channels.add(Waveforms.shaped(Psk.QPSK.symbols(1), 16, 0.35), 0, 5, 0, 0, frame);
    IqBuffer burst = noise(shape, 1, 0);
    Channels.add(pilot(shape, 2, 9), 0.4, 1, 2, 0, burst);
    Samples.add(frame, start, burst, 0, frame, start, burst.length());
    PilotFinder finder = new PilotFinder(shape, frame.length());
    finder.add(frame, 0, frame.length());
    finder.load();
    assertThat(finder.find(2, 9).sample()).isCloseTo(start + 0.4, within(0.5));
    assertThat(finder.find(2, 10)).isNull();
  }

  @Property(tries = 20, seed = "2")
  void pilotsLoseNextToNothingToClipping(
      @ForAll boolean version1,
      @ForAll @IntRange(min = 1, max = 64) int transmitters,
      @ForAll @IntRange(max = 99) int frame) {
    PilotShape shape =
        version1
            ? PilotShape.even(transmitters, 8e6)
            : PilotShape.scattered(transmitters, 8e6, frame / 99.0);
    IqBuffer burst = new IqBuffer(shape.samples());
    pilot(shape, transmitters - 1, frame).render(0, burst, 0, burst.length());
    double lost = 0;
    for (int n = 0; n < burst.length(); n++) {
      lost +=
          Math.pow(Math.max(0, Math.hypot(burst.i()[n], burst.q()[n]) - (version1 ? 0.9 : 1)), 2);
    }
    assertThat(lost).isLessThanOrEqualTo(version1 ? 0 : Math.pow(10, -3.5) * shape.energy());
  }

  private static IqBuffer noise(PilotShape shape, long seed, double power) {
    IqBuffer burst = new IqBuffer(shape.samples());
    new GaussianNoise(seed, power).render(0, burst, 0, burst.length());
    return burst;
  }
}
