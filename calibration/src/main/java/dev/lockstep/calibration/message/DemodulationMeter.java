package dev.lockstep.calibration.message;

import dev.lockstep.calibration.experiment.MessageSettings.Symbols;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import java.util.Arrays;

/**
 * Demodulates runs of a received PSK message and counts its errors. Each run has its own unknown
 * complex gain, which is fitted to the known symbols; a symbol is decided with the gain of the
 * others, so that it cannot vouch for itself. Thread-safe.
 */
public final class DemodulationMeter {
  /** The most constellation points that a reading holds: the latest. */
  public static final int MAX_POINTS = 1024;

  private static final int MIN_SYMBOLS = 4;

  private final Psk modulation;
  private final MatchedFilter filter;
  private final IqBuffer points = new IqBuffer(MAX_POINTS);
  private long symbols;
  private long bitErrors;
  private double signalEnergy;
  private double errorEnergy;

  /**
   * What has been measured so far.
   *
   * @param evm the RMS error over the RMS symbol, as a ratio; NaN if no signal was measured
   * @param bits how many bits were decided
   * @param bitErrors how many of them were wrong
   * @param points received symbols, scaled so that the ideal ones have magnitude 1
   */
  public record Reading(double evm, long bits, long bitErrors, IqBuffer points) {
    /** Returns the share of wrong bits, or NaN if there were no bits. */
    public double bitErrorRate() {
      return (double) bitErrors / (double) bits;
    }
  }

  DemodulationMeter(Symbols settings, double sampleRateHz, long seed, float[][] filterRows) {
    modulation = settings.modulation();
    filter = new MatchedFilter(settings, sampleRateHz, seed, filterRows);
  }

  /**
   * Takes one run of baseband samples. Symbols whose pulse, 16 symbols long, is cut by an edge of
   * the run are left out, so a run of under 21 symbols may add nothing.
   *
   * @param start the first sample's index on the message's timeline, right within one sample
   */
  public synchronized void add(long start, IqBuffer in, int offset, int count) {
    int found = filter.apply(start, in, offset, count, MIN_SYMBOLS);
    double sumI = filter.gainI() * found;
    double sumQ = filter.gainQ() * found;
    if (found == 0 || !Double.isFinite(sumI + sumQ)) {
      return;
    }
    double residual = 0;
    for (int k = 0; k < found; k++) {
      double i = filter.received().i()[k];
      double q = filter.received().q()[k];
      int sent = filter.sentBits(k);
      double ownI = i * modulation.i(sent) + q * modulation.q(sent);
      double ownQ = q * modulation.i(sent) - i * modulation.q(sent);
      residual += square(ownI - filter.gainI()) + square(ownQ - filter.gainQ());
      decide(i, q, (sumI - ownI) / (found - 1), (sumQ - ownQ) / (found - 1), sent);
    }
    // Fitting the gain moves one symbol's worth of noise from the error into the signal.
    double noise = residual / (found - 1);
    errorEnergy += found * noise;
    signalEnergy += (square(sumI) + square(sumQ)) / found - noise;
  }

  /** Returns the totals since the last reset. */
  public synchronized Reading reading() {
    int kept = (int) Math.min(symbols, MAX_POINTS);
    return new Reading(
        signalEnergy > 0 ? Math.sqrt(errorEnergy / signalEnergy) : Double.NaN,
        symbols * modulation.bitsPerSymbol(),
        bitErrors,
        new IqBuffer(Arrays.copyOf(points.i(), kept), Arrays.copyOf(points.q(), kept)));
  }

  /** Sets the totals to zero. */
  public synchronized void reset() {
    symbols = 0;
    bitErrors = 0;
    signalEnergy = 0;
    errorEnergy = 0;
  }

  private void decide(double i, double q, double gainI, double gainQ, int sent) {
    double power = Math.max(Double.MIN_NORMAL, square(gainI) + square(gainQ));
    double pointI = (i * gainI + q * gainQ) / power;
    double pointQ = (q * gainI - i * gainQ) / power;
    bitErrors += Integer.bitCount(modulation.decide(pointI, pointQ) ^ sent);
    int place = (int) (symbols++ % MAX_POINTS);
    points.i()[place] = (float) pointI;
    points.q()[place] = (float) pointQ;
  }

  private static double square(double value) {
    return value * value;
  }
}
