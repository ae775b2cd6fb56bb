package dev.lockstep.calibration.sync.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PilotTest {
  private static Waveform pilot(PilotShape shape, int index, long frame) {
    PilotCode code = new PilotCode(shape, index);
    return (start, out, offset, count) -> code.render(frame, (int) start, out, offset, count);
  }

  @Property(tries = 12, seed = "1")
  void eachTransmittersGainPhaseAndDelayAreReadFromTheSum(
      @ForAll @IntRange(min = 1, max = 40) int transmitters, @ForAll long seed) {
    PilotShape shape = PilotShape.of(transmitters, 2e6);
    Random random = new Random(seed);
    double[] gains = random.doubles(transmitters, 0.05, 1).toArray();
    double[] phases = random.doubles(transmitters, -3, 3).toArray();
    double[] delays = random.doubles(transmitters, -3, 3).toArray();
    IqBuffer sum = new IqBuffer(shape.samples());
    for (int n = 0; n < transmitters; n++) {
      Channels.add(pilot(shape, n, 5), delays[n], gains[n], phases[n], 0, sum);
    }

    PilotReader reader = new PilotReader(shape);
    reader.read(5, sum);

    for (int n = 0; n < transmitters; n++) {
      assertThat(Math.sqrt(reader.reading(n).power())).isCloseTo(gains[n], within(2e-3));
      assertThat(reader.reading(n).phaseRad()).isCloseTo(phases[n], within(2e-3));
      assertThat(reader.reading(n).delaySamples()).isCloseTo(delays[n], within(0.01));
    }
  }

  @Test
  void theNoiseIsMeasuredUnderStrongPilots() {
    PilotShape shape = PilotShape.of(4, 8e6);
    PilotReader reader = new PilotReader(shape);
    double mean = 0;
    for (int frame = 0; frame < 40; frame++) {
      IqBuffer sum = new IqBuffer(shape.samples());
      new GaussianNoise(frame, 0.01).render(0, sum, 0, sum.length());
      Channels.add(pilot(shape, 2, frame), 0.3, 1, 1, 0, sum);
      reader.read(frame, sum);
      mean += reader.noisePower() / 40;
    }

    assertThat(mean).isCloseTo(0.01, within(0.0005));
  }

  @Test
  void aPilotThatSlippedByAWholeFrameIsNotHeard() {
    PilotShape shape = PilotShape.of(4, 2e6);
    IqBuffer sum = new IqBuffer(shape.samples());
    Channels.add(pilot(shape, 0, 7), 0, 1, 0, 0, sum);
    PilotReader reader = new PilotReader(shape);

    reader.read(8, sum);

    assertThat(reader.reading(0).power()).isLessThan(0.25);
  }

  @Property(tries = 20, seed = "2")
  void pilotsNeverClip(
      @ForAll @IntRange(min = 1, max = 64) int transmitters,
      @ForAll @IntRange(max = 99) int frame) {
    PilotShape shape = PilotShape.of(transmitters, 8e6);
    IqBuffer burst = new IqBuffer(shape.samples());

    pilot(shape, transmitters - 1, frame).render(0, burst, 0, burst.length());

    for (int n = 0; n < burst.length(); n++) {
      assertThat(Math.hypot(burst.i()[n], burst.q()[n])).isLessThan(0.9);
    }
  }
}
