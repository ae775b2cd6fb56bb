package dev.lockstep.calibration.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveforms;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.RecordingWriter;
import dev.lockstep.sdrdriver.recording.WriteOptions;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import dev.lockstep.sdrdriver.recording.internal.Span;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnalysisTest {
  private static final int LENGTH = 100_000;

  @TempDir Path folder;
  private final IqBuffer signal = new IqBuffer(LENGTH);
  private List<String> warnings = List.of();

  @ParameterizedTest
  @CsvSource({"0.1234, 30", "-0.3, 10", "0.4999, 10", "0.01, -10", "0, 20"})
  void aToneInNoiseGivesItsOffsetAndSnr(double frequency, double snrDb) {
    addTone(frequency, n -> 0.1);
    addNoise(0.01 / Math.pow(10, snrDb / 10));
    SignalEstimate found = analyse(0, 1).signal();
    assertThat(found.carrier()).isCloseTo(frequency, within(3e-5));
    assertThat(decibels(found.snr())).isCloseTo(snrDb, within(0.3));
    assertThat(found.atDc()).isEqualTo(frequency == 0);
  }

  @ParameterizedTest
  @CsvSource({"0.02, 8, 15", "-0.2, 8, 0", "0.0004, 8, 20", "0.01, 2, 20"})
  void qpskGivesItsCarrierToAFractionOfABinDespiteDc(
      double frequency, int samplesPerSymbol, double snrDb) {
    Random random = new Random(2);
    IqBuffer symbols = new IqBuffer(LENGTH);
    for (int n = 0; n < LENGTH; n++) {
      double phase = Math.PI / 2 * random.nextInt(4);
      symbols.i()[n] = (float) (0.1 * Math.cos(phase));
      symbols.q()[n] = (float) (0.1 * Math.sin(phase));
    }
    Waveforms.shaped(Waveforms.repeated(symbols), samplesPerSymbol, 0.35)
        .render(0, signal, 0, LENGTH);
    new Oscillator(frequency).rotate(signal, 0, signal, 0, LENGTH);
    addTone(0, n -> 0.02);
    addNoise(0.01 / Math.pow(10, snrDb / 10));
    SignalEstimate found = analyse(0, 1).signal();
    assertThat(found.carrier()).isCloseTo(frequency, within(3e-6));
    assertThat(decibels(found.snr())).isCloseTo(snrDb, within(0.3));
  }

  @Test
  void slotsFollowAStepWithTheNoiseTakenOut() {
    addTone(0.1, n -> n < LENGTH / 2 ? 0.1 : 0.3);
    addNoise(0.01);
    Analysis analysis = analyse(0, 1);
    assertThat(analysis.slots().size()).isEqualTo(100);
    assertThat(IntStream.range(0, 50).mapToDouble(analysis::amplitude).sum() / 50)
        .isCloseTo(0.1, within(0.002));
    assertThat(analysis.amplitude(50)).isCloseTo(0.3, within(0.01));
  }

  @Test
  void aChannelShutsOutStrongerSignalsAndAddsNoDelay() {
    addTone(0.203, n -> n < LENGTH / 2 ? 0.01 : 0.03);
    addTone(0.23, n -> 0.4);
    addTone(0, n -> 0.2);
    addNoise(1e-4);
    Analysis analysis = analyse(0.2, 0.04);
    assertThat(analysis.slots().size()).isEqualTo(100);
    assertThat(analysis.amplitude(49)).isCloseTo(0.01, within(0.001));
    assertThat(analysis.amplitude(50)).isCloseTo(0.03, within(0.001));
    assertThat(analysis.signal().carrier()).isCloseTo(0.203, within(1e-5));
    assertThat(decibels(analysis.signal().snr()))
        .isCloseTo(decibels(5e-4 / (1e-4 * 0.04)), within(0.3));
  }

  @Test
  void aWeakToneIsFoundBesideAStrongDc() {
    addTone(0.05, n -> 0.005);
    addTone(0, n -> 0.2);
    addNoise(2.5e-6);
    Analysis analysis = analyse(0, 1);
    assertThat(analysis.statistics().dcI()).isCloseTo(0.2, within(1e-4));
    assertThat(analysis.signal().carrier()).isCloseTo(0.05, within(1e-5));
    assertThat(decibels(analysis.signal().snr())).isCloseTo(10, within(0.3));
  }

  @Test
  void burstsThatFillTheBandAreMeasuredAgainstTheirGaps() {
    addNoise(0.01);
    signal.clear(LENGTH / 2, LENGTH / 2);
    addNoise(1e-4);
    assertThat(decibels(analyse(0, 1).signal().snr())).isCloseTo(decibels(50), within(0.3));
  }

  /** OFDM with an echo, over a grid of widths. Up to 70% of the band, there must be an answer. */
  @ParameterizedTest
  @CsvSource({
    "0, 1, 20",
    "0.1, 1, 20",
    "0.15, 2, 25",
    "0.2, 1, 20",
    "0.5, 1, 20",
    "0.9, 1, 20",
    "0.5, 12, 20",
    "0.5, 2, 8"
  })
  void aWidebandSignalGivesTheRightCarrierAndSnrOrNone(double echo, int delay, double snrDb) {
    for (double width : new double[] {0.3, 0.7, 0.82, 0.94, 0.98}) {
      signal.clear(0, LENGTH);
      addOfdm(width, echo, delay);
      new Oscillator(0.01).rotate(signal, 0, signal, 0, LENGTH);
      addNoise(Samples.energy(signal, 0, LENGTH) / LENGTH / Math.pow(10, snrDb / 10));
      SignalEstimate found = analyse(0, 1).signal();
      if (width <= 0.7 || !Double.isNaN(found.snr())) {
        assertThat(decibels(found.snr())).as("width " + width).isCloseTo(snrDb, within(1.5));
      } else {
        assertThat(found.noisePower()).as("width " + width).isNaN();
        assertThat(warnings).singleElement().asString().contains("fills the band");
      }
      if ((width <= 0.7 && echo <= 0.5 && snrDb == 20) || !Double.isNaN(found.carrier())) {
        assertThat(found.carrier()).as("width " + width).isCloseTo(0.01, within(0.008));
      }
    }
  }

  @Test
  void aToneAboveAWidebandSignalKeepsItsCarrier() {
    addOfdm(0.94, 0.5, 1);
    addTone(-0.2, n -> 0.05);
    SignalEstimate found = analyse(0, 1).signal();
    assertThat(found.carrier()).isCloseTo(-0.2, within(1e-4));
    assertThat(found.snr()).isNaN();
  }

  @Test
  void noiseAloneHasNoCarrierAndNoSnr() {
    addNoise(0.01);
    SignalEstimate found = analyse(0, 1).signal();
    assertThat(found.carrier()).isNaN();
    assertThat(found.snr()).isNaN();
    assertThat(found.noisePower()).isCloseTo(0.01, within(2e-4));
  }

  @Test
  void clippedSamplesAreCountedAtEitherRail() {
    Arrays.fill(signal.i(), 0, 300, 5);
    Arrays.fill(signal.q(), 200, 400, -5);
    Arrays.fill(signal.q(), 400, 900, 32766 / 32768f);
    assertThat(analyse(0, 1).statistics().clipped()).isEqualTo(400);
    assertThat(warnings).anySatisfy(line -> assertThat(line).contains("0.400%", "clipped"));
  }

  @Test
  void mergedColumnsAndIntervalsKeepAShortBurstInPlace() {
    addTone(0.25, n -> n >= 80_000 && n < 80_100 ? 0.5 : 0);
    Spectrogram spectrogram = new Spectrogram(16);
    spectrogram.add(signal, 0, LENGTH);
    PowerSeries series = new PowerSeries(16, 1, 256);
    series.add(signal, 0, LENGTH);
    double[][] columns = spectrogram.columns();
    assertThat(columns.length).isBetween(256, 512);
    assertThat(columns[80_050 / (int) spectrogram.columnSamples()][12]).isGreaterThan(0.03);
    assertThat(columns[0][12]).isZero();
    assertThat(series.power(80_050 / 512) * 512).isCloseTo(25, within(1e-4));
  }

  private void addTone(double frequency, IntToDoubleFunction amplitude) {
    for (int n = 0; n < LENGTH; n++) {
      signal.i()[n] += (float) (amplitude.applyAsDouble(n) * Math.cos(2 * Math.PI * frequency * n));
      signal.q()[n] += (float) (amplitude.applyAsDouble(n) * Math.sin(2 * Math.PI * frequency * n));
    }
  }

  private void addOfdm(double width, double echo, int delay) {
    Random random = new Random(3);
    int size = 1024;
    int prefix = 64;
    DoubleFFT_1D fft = new DoubleFFT_1D(size);
    for (int start = 0; start < LENGTH; start += size + prefix) {
      double[] symbol = new double[2 * size];
      for (int k = (int) (-width * size / 2); k <= width * size / 2; k++) {
        symbol[2 * Math.floorMod(k, size)] = random.nextBoolean() ? 0.002 : -0.002;
        symbol[2 * Math.floorMod(k, size) + 1] = random.nextBoolean() ? 0.002 : -0.002;
      }
      fft.complexInverse(symbol, false);
      for (int n = 0; n < size + prefix && start + n + delay < LENGTH; n++) {
        int at = 2 * Math.floorMod(n - prefix, size);
        signal.i()[start + n] += (float) symbol[at];
        signal.q()[start + n] += (float) symbol[at + 1];
        signal.i()[start + n + delay] -= (float) (echo * symbol[at + 1]);
        signal.q()[start + n + delay] += (float) (echo * symbol[at]);
      }
    }
  }

  private void addNoise(double power) {
    Random random = new Random(Double.hashCode(power));
    for (int n = 0; n < LENGTH; n++) {
      signal.i()[n] += (float) (Math.sqrt(power / 2) * random.nextGaussian());
      signal.q()[n] += (float) (Math.sqrt(power / 2) * random.nextGaussian());
    }
  }

  private Analysis analyse(double offset, double bandwidth) {
    Path path = folder.resolve("a.cs16");
    try (RecordingWriter out =
        RecordingWriter.create(path, WriteOptions.DEFAULTS.withForce(true))) {
      out.write(signal, 0, LENGTH);
      out.finish();
    }
    try (FrameReader reader = FrameReader.open(path, ReadOptions.DEFAULTS)) {
      Analysis analysis =
          Analysis.of(
              reader, new AnalysisSettings(Span.ALL, offset, bandwidth, 1000, 0), done -> {});
      warnings = reader.warnings();
      return analysis;
    }
  }

  private static double decibels(double ratio) {
    return 10 * Math.log10(ratio);
  }
}
