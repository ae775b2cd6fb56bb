package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterTest {
  @Property(tries = 60, seed = "1")
  void firEqualsTheConvolutionSumForAnyChunking(
      @ForAll @IntRange(min = 1, max = 70) int length,
      @ForAll @IntRange(min = 1, max = 40) int decimation,
      @ForAll @IntRange(min = 1, max = 3000) int chunk) {
    float[] taps = Signals.random(length, length).i();
    IqBuffer x = Signals.random(2, chunk < 20 ? 200 : 5500);
    IqBuffer expected = new IqBuffer((x.length() + decimation - 1) / decimation);
    for (int m = 0; m < expected.length(); m++) {
      for (int k = 0; k < length && k <= m * decimation; k++) {
        expected.i()[m] += taps[k] * x.i()[m * decimation - k];
        expected.q()[m] += taps[k] * x.q()[m * decimation - k];
      }
    }
    IqBuffer whole = new IqBuffer(expected.length());
    assertThat(new FirFilter(taps, decimation).process(x, 0, whole, 0, x.length()))
        .isEqualTo(whole.length());
    assertThat(Signals.largestError(whole, expected, 0))
        .isLessThan(1e-5 * Math.max(1, length / 70.0));

    FirFilter filter = new FirFilter(taps, decimation);
    IqBuffer pieces = new IqBuffer(expected.length());
    for (int n = 0, m = 0; n < x.length(); n += chunk) {
      m += filter.process(x, n, pieces, m, Math.min(chunk, x.length() - n));
    }
    Signals.assertSameBits(pieces, whole);
  }

  @ParameterizedTest
  @CsvSource({"129, 8", "97, 1", "300, 2", "145, 4", "161, 16", "700, 64", "257, 32"})
  void longFiltersThatDecimateByAPowerOfTwoDoToo(int length, int decimation) {
    firEqualsTheConvolutionSumForAnyChunking(length, decimation, 333);
    firEqualsTheConvolutionSumForAnyChunking(length, decimation, 5);
  }

  @Property(tries = 60, seed = "2")
  void delayLineDelaysAToneWithinSixtyDecibels(
      @ForAll @DoubleRange(min = -0.35, max = 0.35) double frequency,
      @ForAll @DoubleRange(max = 40) double delay) {
    DelayLine line = new DelayLine(40);
    line.setDelay(delay);
    IqBuffer x = Signals.tone(frequency, 0, 5000);
    line.process(x, 0, x, 0, 777);
    line.process(x, 777, x, 777, 5000 - 777);
    IqBuffer expected = Signals.tone(frequency, -delay - DelayLine.LATENCY, 5000);
    assertThat(Signals.largestError(x, expected, 60)).isLessThan(1e-3);
  }

  @Property(tries = 60, seed = "3")
  void delayLineGivesTheSameBitsInPlaceAndApart(
      @ForAll @DoubleRange(max = 40) double delay,
      @ForAll @IntRange(min = 1, max = 3000) int chunk) {
    DelayLine inPlace = new DelayLine(40);
    DelayLine apart = new DelayLine(40);
    inPlace.setDelay(delay);
    apart.setDelay(delay);
    IqBuffer x = Signals.random(1, 6000);
    IqBuffer y = new IqBuffer(6000);
    for (int at = 0; at < 6000; at += chunk) {
      apart.process(x, at, y, at, Math.min(chunk, 6000 - at));
    }
    inPlace.process(x, 0, x, 0, 6000);
    Signals.assertSameBits(y, x);
  }

  @Property(tries = 200, seed = "4")
  void anInterpolatorForABandDelaysEveryToneInIt(
      @ForAll @DoubleRange(max = 0.35) double edge,
      @ForAll @DoubleRange(min = -1, max = 1) double place,
      @ForAll @DoubleRange(max = 1) double fraction) {
    FractionalDelay delay = FractionalDelay.upTo(edge);
    delay.setFraction(fraction);
    for (double frequency : new double[] {edge, place * edge}) {
      IqBuffer y = new IqBuffer(70);
      delay.apply(Signals.tone(frequency, -8, 85), 8, y, 0, 70);
      assertThat(Signals.largestError(y, Signals.tone(frequency, -fraction, 70), 0))
          .isLessThan(1e-3);
    }
  }

  @Test
  void aShorterInterpolatorHasTheSameDelay() {
    assertThat(FractionalDelay.upTo(0.05).impulseResponse())
        .isEqualTo(FractionalDelay.upTo(0.15).impulseResponse());
    assertThat(FractionalDelay.upTo(0.05).impulseResponse()[FractionalDelay.AFTER]).isEqualTo(1);
  }

  @Property(tries = 40, seed = "5")
  void aRotationAndARoughEnergyAreNearTheExactOnes(
      @ForAll @DoubleRange(min = -1e4, max = 1e4) double radians,
      @ForAll @IntRange(max = 3000) int count) {
    IqBuffer y = new IqBuffer(count);
    Samples.rotate(Signals.tone(0.01, 0, count), 0, radians, y, 0, count);
    assertThat(
            Signals.largestError(y, Signals.tone(0.01, radians / (2 * Math.PI * 0.01), count), 0))
        .isLessThan(1e-6);
    assertThat(Samples.roughEnergy(y, 0, count)).isCloseTo(count, within(2e-6 * count));
  }

  @Test
  void aFractionOfZeroCopiesExactly() {
    IqBuffer x = Signals.random(1, 100);
    IqBuffer y = Signals.random(1, 100);
    y.clear(8, 85);
    new FractionalDelay(0).apply(x, 8, y, 8, 85);
    Signals.assertSameBits(y, x);
  }

  @Test
  void designsMeetTheirBands() {
    float[] low = Taps.lowPass(0.1, 0.04);
    float[] band = Taps.bandPass(0.2, 0.3, 0.04);
    for (int step = 0; step <= 500; step++) {
      double f = step / 1000.0;
      if (Math.abs(f - 0.1) > 0.02) {
        assertThat(gain(low, f)).isCloseTo(f < 0.1 ? 1 : 0, within(2e-3));
      }
      if (Math.abs(f - 0.2) > 0.02 && Math.abs(f - 0.3) > 0.02) {
        assertThat(gain(band, f)).isCloseTo(f > 0.2 && f < 0.3 ? 1 : 0, within(3e-3));
      }
    }
  }

  @Test
  void refusesFiltersThatCannotBeMade() {
    assertThatThrownBy(() -> Taps.lowPass(0.6, 0.1)).hasMessageContaining("half the sample rate");
    assertThatThrownBy(() -> Taps.lowPass(0.1, 0)).hasMessageContaining("decimate first");
    assertThatThrownBy(() -> new FirFilter(new float[0], 1)).hasMessageContaining("taps");
    assertThatThrownBy(() -> new FirFilter(new float[1], 0)).hasMessageContaining("decimation");
  }

  private static double gain(float[] taps, double frequency) {
    IqBuffer filter = new IqBuffer(taps, new float[taps.length]);
    return Samples.correlate(filter, 0, Signals.tone(frequency, 0, taps.length), 0, taps.length)
        .abs();
  }
}
