package dev.lockstep.calibration.message;

import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import dev.lockstep.dsp.WelchSpectrum;
import dev.lockstep.flowgraph.BadInputException;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/**
 * Measures a recording as it will be sent, in one pass. It looks at the experiment's rate, or at
 * twice the recording's if that is lower, since a higher rate shows nothing new.
 *
 * <p>The peak is sought at every quarter of a sample. A band-limited signal can exceed that by at
 * most 1 / cos(π/8), or 8%, for which {@link Message#PEAK} leaves room.
 */
final class RecordingSurvey {
  private static final int CHUNK = 4096;
  private static final int MIN_CELL_SAMPLES = 16;
  private static final int MAX_CELLS = 1 << 20;
  private static final int SPECTRUM_BINS = 512;
  private static final int SPECTRUM_CHUNKS = 512;
  private static final double OCCUPIED_SHARE = 0.99;

  private final IqBuffer chunk = new IqBuffer(CHUNK + FractionalDelay.TAPS);
  private final IqBuffer between = new IqBuffer(CHUNK);
  private final float[] powers = new float[CHUNK];
  private final FractionalDelay delay = new FractionalDelay(0);
  private final WelchSpectrum spectrum = new WelchSpectrum(SPECTRUM_BINS);
  private float peakPower;

  private RecordingSurvey() {}

  static Levels measure(PagedRecording file, double rateHz, DoubleConsumer progress) {
    double ratio = rateHz / file.rateHz();
    if (ratio < 1.0 / Waveforms.MAX_RATE_REDUCTION) {
      throw new BadInputException(
          file + " is over 10000 times as fast as sample_rate; check message.rate and sample_rate");
    }
    return new RecordingSurvey().scan(file, Math.min(rateHz, 2 * file.rateHz()), rateHz, progress);
  }

  private Levels scan(PagedRecording file, double scanHz, double rateHz, DoubleConsumer progress) {
    Waveform signal = Waveforms.resampled(file, file.rateHz(), scanHz);
    double period = (double) file.length() * scanHz / file.rateHz();
    long cellSamples = Math.max(MIN_CELL_SAMPLES, (long) Math.ceil(period / MAX_CELLS));
    float[] cells = new float[(int) Math.ceil(period / (double) cellSamples)];
    long end = cells.length * cellSamples;
    long stride = 1 + end / CHUNK / SPECTRUM_CHUNKS;
    for (long start = 0; start < end; start += CHUNK) {
      signal.render(start - FractionalDelay.BEFORE, chunk, 0, chunk.length());
      float earlierPeak = peakPower;
      findPeak();
      if (start / CHUNK % stride == 0 || peakPower > 2 * earlierPeak) {
        spectrum.add(chunk, FractionalDelay.BEFORE, CHUNK);
      }
      for (long at = start; at < Math.min(end, start + CHUNK); ) {
        int run = (int) Math.min(start + CHUNK - at, cellSamples - at % cellSamples);
        double energy = Samples.energy(chunk, FractionalDelay.BEFORE + (int) (at - start), run);
        cells[(int) (at / cellSamples)] += (float) (energy / (double) cellSamples);
        at += run;
      }
      progress.accept((double) start / (double) end);
    }
    if (!(peakPower > 1e-30 && peakPower < 1e30)) {
      throw new BadInputException(
          peakPower < 1
              ? file + " is silent throughout; choose a recording that holds a signal"
              : file + " holds absurdly large values; check message.format");
    }
    double perCell = (double) cellSamples;
    Envelope envelope = new Envelope(cells, period / perCell, scanHz / rateHz / perCell);
    return new Levels(
        Math.sqrt(peakPower), Math.sqrt(envelope.activePower()), occupied() * scanHz, envelope);
  }

  private void findPeak() {
    for (int quarter = 0; quarter < 4; quarter++) {
      delay.setFraction(quarter / 4.0);
      delay.apply(chunk, FractionalDelay.BEFORE, between, 0, CHUNK);
      Samples.magnitudeSquared(between, 0, powers, 0, CHUNK);
      float highest = peakPower;
      for (float power : powers) {
        highest = Math.max(highest, power);
      }
      peakPower = highest;
    }
  }

  /** Returns the share of the band, centred on 0 Hz, that holds nearly all the power. */
  private double occupied() {
    double[] power = spectrum.power();
    double wanted = OCCUPIED_SHARE * Arrays.stream(power).sum();
    int middle = SPECTRUM_BINS / 2;
    double inside = power[middle];
    int reach = 0;
    while (inside < wanted && reach < middle - 1) {
      reach++;
      inside += power[middle - reach] + power[middle + reach];
    }
    return (2.0 * reach + 1) / SPECTRUM_BINS;
  }
}
