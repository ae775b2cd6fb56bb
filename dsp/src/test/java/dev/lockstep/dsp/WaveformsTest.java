package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WaveformsTest {
  private static final Waveform SYMBOLS = Psk.QPSK.symbols(7);
  private static final List<Waveform> ALL =
      List.of(
          Waveforms.tone(0.0123),
          new GaussianNoise(3, 1),
          Waveforms.repeated(Signals.random(1, 37)),
          Waveforms.shaped(SYMBOLS, 2, 0.35),
          Waveforms.shaped(SYMBOLS, 8, 0.35),
          Waveforms.shaped(SYMBOLS, 2.7, 0.2),
          Waveforms.resampled(SYMBOLS, 48e3, 2e6),
          Waveforms.resampled(SYMBOLS, 3, 1),
          Waveforms.resampled(SYMBOLS, 3.3, 1));

  @Property(tries = 8, seed = "1")
  void everyWaveformGivesTheSameBitsForAnyChunking(
      @ForAll int start, @ForAll @IntRange(min = 1, max = 700) int chunk) {
    int length = Math.min(1300, 30 * chunk);
    for (Waveform waveform : ALL) {
      Signals.assertSameBits(
          Signals.render(waveform, start, length, chunk),
          Signals.render(waveform, start, length, length));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 2.5, 8, 7.3})
  void aMatchedFilterGivesTheSymbolsBack(double samplesPerSymbol) {
    float[] taps = Taps.rootRaisedCosine(samplesPerSymbol, 0.35, 16);
    IqBuffer filter = new IqBuffer(taps, new float[taps.length]);
    Waveform shaped = Waveforms.shaped(SYMBOLS, samplesPerSymbol, 0.35);
    for (int k = -50; k <= 50; k += 10) {
      long start = Math.round(k * samplesPerSymbol) - taps.length / 2;
      IqBuffer x = Signals.render(shaped, start, taps.length, taps.length);
      Complex symbol = Samples.correlate(x, 0, filter, 0, taps.length);
      int bits = Psk.QPSK.bits(7, k);
      assertThat(symbol.getReal()).isCloseTo(Psk.QPSK.i(bits), within(0.01));
      assertThat(symbol.getImaginary()).isCloseTo(Psk.QPSK.q(bits), within(0.01));
      assertThat(Psk.QPSK.decide(symbol.getReal(), symbol.getImaginary())).isEqualTo(bits);
    }
  }

  @Test
  void shapedSymbolsHaveUnitPowerAndStayUnderTheBound() {
    IqBuffer x = Signals.render(Waveforms.shaped(Psk.BPSK.symbols(1), 4, 0.35), 0, 20_000, 4096);
    assertThat(Samples.energy(x, 0, 20_000) / 20_000).isCloseTo(1, within(0.01));
    double peak = Waveforms.shapedPeak(0.35);
    assertThat(Signals.largestError(x, new IqBuffer(20_000), 0)).isBetween(0.95 * peak, peak);
  }

  @ParameterizedTest
  @ValueSource(doubles = {41.6667, 4, 1.01, 0.9, 0.5, 0.3, 0.031})
  void resamplingKeepsTheBandAndRemovesAliases(double factor) {
    double lower = Math.min(1, factor);
    for (double share : new double[] {-0.4, 0.05, 0.3}) {
      Waveform tone = Waveforms.resampled(Waveforms.tone(share * lower), 1, factor);
      IqBuffer expected = Signals.tone(share * lower / factor, -100, 300);
      assertThat(Signals.largestError(Signals.render(tone, -100, 300, 300), expected, 0))
          .isLessThan(3.1e-4);
    }
    if (factor < 0.8) {
      Waveform alias = Waveforms.resampled(Waveforms.tone(0.6 * factor), 1, factor);
      assertThat(Signals.largestError(Signals.render(alias, 0, 50, 50), new IqBuffer(50), 0))
          .isLessThan(3.1e-4);
    }
  }
}
