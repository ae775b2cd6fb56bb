package dev.lockstep.calibration.message;

import dev.lockstep.calibration.experiment.MessageSettings.Symbols;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Taps;
import dev.lockstep.dsp.Waveforms;

/**
 * Samples the matched filter at the symbols of one run, and follows their timing within ±1 sample.
 *
 * <p>Sampling late by e symbols gives y[k] ≈ g·(s[k] + e·d[k]), where d is the slope of the known
 * raised-cosine signal. So e is a least-squares fit, which is averaged over runs.
 */
final class MatchedFilter {
  private static final int STEPS_PER_SYMBOL = 1024;
  private static final int SLOPE_REACH = 4;
  private static final double TIMING_MEMORY_SYMBOLS = 2000;
  private static final int MAX_PASSES = 4;
  private static final double SETTLED_SYMBOLS = 0.003;

  private final Psk modulation;
  private final long seed;
  private final double samplesPerSymbol;
  private final int reach;

  /** Row p is the filter for a symbol that peaks p / rows of a sample after a whole sample. */
  private final float[][] rows;

  private final double[] slopes = new double[SLOPE_REACH + 1];
  private IqBuffer received = new IqBuffer(0);
  private int[] sent = new int[0];
  private double gainI;
  private double gainQ;
  private double lateSamples;
  private double timingWeight;
  private double runWeight;

  /** Takes the {@link #rows} of the same settings, which filters may share. */
  MatchedFilter(Symbols settings, double sampleRateHz, long seed, float[][] rows) {
    this.modulation = settings.modulation();
    this.seed = seed;
    this.rows = rows;
    samplesPerSymbol = sampleRateHz / settings.symbolRateHz();
    reach = rows[0].length / 2;
    double rolloff = settings.rolloff();
    for (int n = 1; n <= SLOPE_REACH; n++) {
      double pole = 1 - 4 * rolloff * rolloff * n * n;
      double taper = Math.abs(pole) < 1e-9 ? Math.PI / 4 : Math.cos(Math.PI * rolloff * n) / pole;
      slopes[n] = (n % 2 == 0 ? taper : -taper) / n;
    }
  }

  static float[][] rows(Symbols settings, double sampleRateHz) {
    double samplesPerSymbol = sampleRateHz / settings.symbolRateHz();
    int reach = (int) (samplesPerSymbol * Waveforms.PULSE_SPAN_SYMBOLS / 2);
    int phases = (int) Math.ceil(STEPS_PER_SYMBOL / samplesPerSymbol);
    float[] pulse =
        Taps.rootRaisedCosine(
            samplesPerSymbol * phases, settings.rolloff(), Waveforms.PULSE_SPAN_SYMBOLS);
    float[][] rows = new float[phases][2 * reach];
    for (int phase = 0; phase < phases; phase++) {
      for (int k = 0; k < 2 * reach; k++) {
        rows[phase][k] = phases * pulse[pulse.length / 2 + (k + 1 - reach) * phases - phase];
      }
    }
    return rows;
  }

  /** Filters a run, and returns how many whole symbols it holds, or 0 if under {@code least}. */
  int apply(long start, IqBuffer in, int offset, int count, int least) {
    long first = (long) Math.ceil((double) (start + reach + 1) / samplesPerSymbol);
    long last = (long) Math.floor((double) (start + count - reach - 3) / samplesPerSymbol);
    int found = (int) (last - first + 1);
    if (found < least) {
      return 0;
    }
    if (received.length() < found) {
      received = new IqBuffer(found + 1);
      sent = new int[found + 1 + 2 * SLOPE_REACH];
    }
    for (int k = 0; k < found + 2 * SLOPE_REACH; k++) {
      sent[k] = modulation.bits(seed, first + k - SLOPE_REACH);
    }
    double firstPeak = (double) first * samplesPerSymbol - (double) start + offset;
    double earlier = lateSamples;
    double earlierWeight = timingWeight * Math.exp(-found / TIMING_MEMORY_SYMBOLS);
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      double used = lateSamples;
      sample(in, firstPeak + used, found);
      double measured = used - timingError(found) * samplesPerSymbol;
      if (!Double.isFinite(measured)) {
        break;
      }
      timingWeight = earlierWeight + runWeight;
      double mean = (earlier * earlierWeight + measured * runWeight) / timingWeight;
      lateSamples = Math.max(-1, Math.min(1, mean));
      if (Math.abs(lateSamples - used) < SETTLED_SYMBOLS * samplesPerSymbol) {
        break;
      }
    }
    return found;
  }

  IqBuffer received() {
    return received;
  }

  int sentBits(int symbol) {
    return sent[symbol + SLOPE_REACH];
  }

  double gainI() {
    return gainI;
  }

  double gainQ() {
    return gainQ;
  }

  private void sample(IqBuffer in, double firstPeak, int count) {
    double sumI = 0;
    double sumQ = 0;
    for (int k = 0; k < count; k++) {
      long step = Math.round((firstPeak + k * samplesPerSymbol) * rows.length);
      float[] taps = rows[(int) (step % rows.length)];
      int from = (int) (step / rows.length) + 1 - reach;
      double i = Samples.dot(taps, 0, in.i(), from, taps.length);
      double q = Samples.dot(taps, 0, in.q(), from, taps.length);
      received.i()[k] = (float) i;
      received.q()[k] = (float) q;
      sumI += i * modulation.i(sentBits(k)) + q * modulation.q(sentBits(k));
      sumQ += q * modulation.i(sentBits(k)) - i * modulation.q(sentBits(k));
    }
    gainI = sumI / count;
    gainQ = sumQ / count;
  }

  /** Returns how late the symbols were sampled, in symbols, and sets the weight of that value. */
  private double timingError(int count) {
    double power = gainI * gainI + gainQ * gainQ;
    double along = 0;
    double slopeEnergy = 0;
    for (int k = 0; k < count; k++) {
      double slopeI = 0;
      double slopeQ = 0;
      for (int n = 1; n <= SLOPE_REACH; n++) {
        slopeI += slopes[n] * (modulation.i(sentBits(k - n)) - modulation.i(sentBits(k + n)));
        slopeQ += slopes[n] * (modulation.q(sentBits(k - n)) - modulation.q(sentBits(k + n)));
      }
      double i = received.i()[k];
      double q = received.q()[k];
      along += (i * gainI + q * gainQ - power * modulation.i(sentBits(k))) * slopeI;
      along += (q * gainI - i * gainQ - power * modulation.q(sentBits(k))) * slopeQ;
      slopeEnergy += slopeI * slopeI + slopeQ * slopeQ;
    }
    runWeight = power * slopeEnergy;
    return along / runWeight;
  }
}
