package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.FirFilter;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Taps;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Looks for beacons in a snapshot of the received signal. Like a GPS receiver, it correlates by FFT
 * over every delay, for each carrier offset in turn. {@link BeaconFit} then checks the peak.
 */
public final class BeaconCorrelator {
  /** One period at two samples a chip, the rate at which the search works. */
  static final int PERIOD = 2 * Beacon.CHIPS;

  private static final int FILTER_SPAN_CHIPS = 8;
  private static final int NEAR_STEPS = 1;
  private static final int WHITENED_SAMPLES = 8 * PERIOD;

  /** How many periods a deep search adds up. It costs that many times a quick one. */
  public static final int SEARCHED_PERIODS = 4;

  /** How many correlations {@link #near} costs. */
  public static final int NEAR_COST = (2 * NEAR_STEPS + 1) * SEARCHED_PERIODS;

  /** Peak over mean power that noise seldom reaches, by the number of periods added up. */
  private static final double ONE_PERIOD_THRESHOLD = 16;

  private static final double ALL_PERIODS_THRESHOLD = 5;

  private final int decimation;
  private final double chipRateHz;
  private final float[] taps;
  private final IqBuffer filtered;
  private final Fft fft = new Fft(PERIOD);
  private @Nullable Fft longFft;
  private final IqBuffer[][] spectra = new IqBuffer[2][SEARCHED_PERIODS];
  private final IqBuffer code = new IqBuffer(PERIOD);
  private final IqBuffer product = new IqBuffer(PERIOD);
  private final float[] power = new float[PERIOD];
  private final BeaconFit fit = new BeaconFit();
  private long firstSample;

  /**
   * A beacon that was found.
   *
   * @param period the number of one of its periods
   * @param sample where that period began
   * @param offsetHz its carrier offset
   * @param offsetErrorHz the standard error of that offset
   */
  public record Fix(int period, double sample, double offsetHz, double offsetErrorHz) {}

  /** Makes a search for beacons of one chip rate. */
  public BeaconCorrelator(double sampleRateHz, int samplesPerChip) {
    decimation = samplesPerChip / 2;
    chipRateHz = sampleRateHz / samplesPerChip;
    taps = Taps.rootRaisedCosine(samplesPerChip, Beacon.ROLLOFF, FILTER_SPAN_CHIPS);
    filtered = new IqBuffer(WHITENED_SAMPLES);
    for (IqBuffer[] row : spectra) {
      Arrays.setAll(row, period -> new IqBuffer(2 * PERIOD));
    }
  }

  /** Returns how many samples a snapshot holds. */
  public int snapshotSamples() {
    return ((BeaconFit.PERIODS + 1) * PERIOD + 8 * FILTER_SPAN_CHIPS) * decimation;
  }

  /**
   * Takes the snapshot that later calls search. It begins at the stream's {@code firstSample}.
   *
   * @param whiten whether it may hold a message, which is then filtered out as far as it can be
   */
  public void load(IqBuffer snapshot, long firstSample, boolean whiten) {
    this.firstSample = firstSample;
    int count =
        new FirFilter(taps, decimation).process(snapshot, 0, filtered, 0, snapshotSamples());
    if (whiten) {
      longFft = longFft == null ? new Fft(WHITENED_SAMPLES) : longFft;
      filtered.clear(count, WHITENED_SAMPLES - count);
      longFft.forward(filtered, 0, filtered, 0);
      Whitener.apply(filtered, 0.5);
      longFft.inverse(filtered, 0, filtered, 0);
    }
    for (int half = 0; half < 2; half++) {
      for (int period = 0; period < SEARCHED_PERIODS; period++) {
        // Each spectrum is stored twice over, so that any circular shift of it is one run.
        IqBuffer spectrum = spectra[half][period];
        new Oscillator(-0.5 * half / PERIOD)
            .rotate(filtered, (period + 1) * PERIOD, spectrum, 0, PERIOD);
        fft.forward(spectrum, 0, spectrum, 0);
        spectrum.copyTo(0, spectrum, PERIOD, PERIOD);
      }
    }
  }

  /** Looks for a beacon within a few hundred hertz of a carrier offset, which is quick. */
  public @Nullable Fix near(Beacon beacon, double offsetHz) {
    int step = (int) Math.round(offsetHz / stepHz());
    return search(beacon, step - NEAR_STEPS, step + NEAR_STEPS, SEARCHED_PERIODS);
  }

  /** Looks at every offset up to ±{@code maxOffsetHz}, and no further than half the chip rate. */
  public @Nullable Fix anywhere(Beacon beacon, double maxOffsetHz) {
    int steps = stepsTo(maxOffsetHz);
    Fix strong = search(beacon, -steps, steps, 1);
    return strong != null ? strong : search(beacon, -steps, steps, SEARCHED_PERIODS);
  }

  /** Returns how many of the search's steps reach an offset, or half the chip rate if less. */
  public int stepsTo(double offsetHz) {
    return (int) Math.min(Beacon.CHIPS, Math.ceil(offsetHz / stepHz()));
  }

  /** Half a Fourier bin. */
  private double stepHz() {
    return chipRateHz / PERIOD;
  }

  /** Looks at a range of offsets, for one correlation a step and period: 1 or all of them. */
  public @Nullable Fix search(Beacon beacon, int firstStep, int lastStep, int periods) {
    loadCode(beacon);
    double total = 0;
    float peak = 0;
    int peakStep = 0;
    int peakLag = 0;
    for (int step = firstStep; step <= lastStep; step++) {
      correlate(step, periods);
      for (int lag = 0; lag < PERIOD; lag++) {
        total += power[lag];
        if (power[lag] > peak) {
          peak = power[lag];
          peakStep = step;
          peakLag = lag;
        }
      }
    }
    double mean = total / PERIOD / (lastStep - firstStep + 1);
    if (!(peak > mean * (periods == 1 ? ONE_PERIOD_THRESHOLD : ALL_PERIODS_THRESHOLD))) {
      return null;
    }
    // The first samples hold the filter's start-up.
    int start = peakLag < 4 * FILTER_SPAN_CHIPS ? peakLag + PERIOD : peakLag;
    BeaconFit.Result result = fit.fit(beacon, filtered, start, peakStep / (double) PERIOD);
    if (result == null) {
      return null;
    }
    return new Fix(
        result.period(),
        firstSample + result.position() * decimation - (taps.length - 1) / 2.0,
        result.cyclesPerChip() * chipRateHz,
        result.errorCyclesPerChip() * chipRateHz);
  }

  /** Leaves the conjugate spectrum of the timing code in {@code code}. */
  private void loadCode(Beacon beacon) {
    code.clear(0, PERIOD);
    for (int chip = 0; chip < Beacon.CHIPS; chip++) {
      code.i()[2 * chip] = beacon.timingChip(chip);
    }
    fft.forward(code, 0, code, 0);
    Samples.scale(code.q(), 0, -1, code.q(), 0, PERIOD);
  }

  /** Leaves the correlation's power at every lag in {@code power}. */
  private void correlate(int step, int periods) {
    Arrays.fill(power, 0);
    int shift = Math.floorMod(step >> 1, PERIOD);
    for (int period = 0; period < periods; period++) {
      Samples.multiply(spectra[step & 1][period], shift, code, 0, product, 0, PERIOD);
      fft.inverse(product, 0, product, 0);
      Samples.magnitudeSquared(product, 0, product.i(), 0, PERIOD);
      Samples.add(power, 0, product.i(), 0, power, 0, PERIOD);
    }
  }
}
