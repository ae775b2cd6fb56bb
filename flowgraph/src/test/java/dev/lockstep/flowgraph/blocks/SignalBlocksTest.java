package dev.lockstep.flowgraph.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.BlockTester;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the twins do not show: controls, ends of streams, long streams and refusals. */
class SignalBlocksTest {
  private static <I, O> O run(Processor<I, O> block, I x, int chunk) {
    return new BlockTester(block).chunkSize(chunk).feed(block.in(), x).run().output(block.out());
  }

  private static IqBuffer render(Waveform waveform, int length) {
    IqBuffer x = new IqBuffer(length);
    waveform.render(0, x, 0, length);
    return x;
  }

  private static IqBuffer ramp(int length) {
    IqBuffer x = new IqBuffer(length);
    IntStream.range(0, length).forEach(n -> x.i()[n] = n + 1);
    return x;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 64})
  void controlsTakeEffectAtTheSampleThatTheyName(int chunk) {
    PhaseRotator rotator = new PhaseRotator(0);
    rotator.phase().at(2, Math.PI);
    assertThat(run(rotator, ramp(4), chunk).i()).containsExactly(1, 2, -3, -4);

    FrequencyShift shift = new FrequencyShift(0);
    shift.frequency().at(1, 0.5);
    assertThat(run(shift, ramp(4), chunk).i()).containsExactly(1, 2, -3, 4);

    Gain<IqBuffer> gain = Gain.of(StreamType.COMPLEX, 2);
    gain.gain().at(3, 10);
    assertThat(run(gain, ramp(4), chunk).i()).containsExactly(2, 4, 6, 40);

    TimeShift delay = TimeShift.samples(0);
    delay.delay().at(2, 1);
    delay.delay().at(10, 3);
    delay.delay().at(11, 0);
    assertThat(run(delay, ramp(13), chunk).i())
        .containsExactly(1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 8, 12, 13);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 6, 7, 8})
  void shortStreamsKeepTheirLength(int length) {
    assertThat(run(TimeShift.samples(0), ramp(length), 2).i()).isEqualTo(ramp(length).i());
    assertThat(run(Fir.of(1).byFft(), ramp(length), 2).i())
        .containsExactly(ramp(length).i(), within(1e-5f));
    assertThat(run(Resample.rational(StreamType.COMPLEX, 3, 2), ramp(length), 2).length())
        .isEqualTo((3 * length + 1) / 2);
  }

  @ParameterizedTest
  @CsvSource({"147, 160", "1, 50", "7, 1", "999, 1000", "2, 301"})
  void bothResamplersFollowAToneThroughALongStream(int up, int down) {
    double factor = (double) up / down;
    double frequency = 0.3 * Math.min(1, factor);
    IqBuffer x = render(Waveforms.tone(frequency), 40_000);
    for (var block :
        List.of(
            Resample.rational(StreamType.COMPLEX, up, down),
            Resample.toRate(StreamType.COMPLEX, factor))) {
      IqBuffer y = run(block, x, 3001);
      assertThat(y.length()).isCloseTo((int) Math.ceil(40_000 * factor), within(1));
      double error = 0;
      int edge = (int) (32 * Math.max(1, factor));
      for (int n = edge; n < y.length() - edge; n++) {
        error =
            Math.max(error, Math.abs(y.q()[n] - Math.sin(2 * Math.PI * frequency * n / factor)));
      }
      assertThat(error).isLessThan(3.1e-4);
    }
  }

  @ParameterizedTest
  @CsvSource({"BPSK, 2, 1", "QPSK, 2, 1e-3", "QPSK, 4.7, 100", "BPSK, 8, 0.02", "QPSK, 37.5, 1"})
  void pskSurvivesAnUnknownLevelClockAndCarrier(Psk psk, double samplesPerSymbol, double level) {
    SymbolSource source = new SymbolSource(psk, 1, 5);
    byte[] sent = new BlockTester(source).limit(1500).run().output(source.out());
    IqBuffer x = run(new PskModulator(psk, samplesPerSymbol * 1.001, 0.35, true), sent, 500);
    x =
        run(
            new FrequencyShift(0.01 / samplesPerSymbol),
            run(TimeShift.samples(0.45 * samplesPerSymbol), x, 500),
            500);
    new GaussianNoise(1, 0.01 * samplesPerSymbol).addTo(0, x, 0, x.length());
    x = run(Gain.complex(level, 1), x, 500);
    byte[] received = run(new PskDemodulator(psk, 1 / samplesPerSymbol, 0.35, true), x, 500);
    assertThat(new String(received, StandardCharsets.ISO_8859_1))
        .contains(new String(sent, 500, 1000, StandardCharsets.ISO_8859_1));
  }

  @Test
  void noiseHasItsRootMeanSquareWhetherRealOrComplex() {
    var real = WaveformSource.noise(StreamType.REAL, 1, 0.5, 1);
    float[] x = new BlockTester(real).limit(40_000).run().output(real.out());
    assertThat(Samples.dot(x, 0, x, 0, 40_000) / 40_000).isCloseTo(0.25, within(0.01));
    var complex = WaveformSource.noise(StreamType.COMPLEX, 1, 0.5, 1);
    IqBuffer z = new BlockTester(complex).limit(40_000).run().output(complex.out());
    assertThat(Samples.energy(z, 0, 40_000) / 40_000).isCloseTo(0.25, within(0.01));
  }

  @Test
  void loopsRecoverFromBadSamplesAndLoudInput() {
    float[] x = new float[300];
    Arrays.fill(x, 30_000);
    x[20] = Float.NaN;
    x[40] = Float.POSITIVE_INFINITY;
    assertThat(run(new Agc<>(StreamType.REAL, 0.01, 0.5, 10), x, 64)[299])
        .isCloseTo(0.5f, within(1e-4f));
    assertThat(run(new DcBlocker<>(StreamType.REAL, 0.05), x, 64)[299]).isCloseTo(0, within(1e-4f));
  }

  @Test
  void settingsThatDoNotFitTheRateAreBadInput() {
    List<Processor<IqBuffer, ?>> blocks =
        List.of(
            Fir.lowPass(0.6),
            Fir.lowPass(1e-9),
            Fir.bandPass(0.2, 0.7),
            new FrequencyShift(915e6),
            Resample.toRate(StreamType.COMPLEX, 1e-6),
            new PskDemodulator(Psk.QPSK, 0.8, 0.35, true));
    for (Processor<IqBuffer, ?> block : blocks) {
      assertThatThrownBy(() -> run(block, ramp(4), 4)).isInstanceOf(BadInputException.class);
    }
    assertThatThrownBy(() -> Gain.of(StreamType.BYTE, 1)).hasMessageContaining("complex or real");
  }
}
