package dev.lockstep.calibration.internal.analysis;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.WelchSpectrum;

/**
 * Sharpens a carrier estimate with a spectral line: the carrier's own, or the one that appears when
 * BPSK is squared or QPSK raised to the fourth power. It keeps the strongest stretch of the stream.
 */
final class CarrierLine {
  private static final int LENGTH = 1 << 16;
  private static final int MIN_LENGTH = 256;
  private static final int MIN_SEARCH_BINS = 64;

  /** Noise reaches this many times its mean once in 10^13 bins. */
  private static final double DETECTION = 30;

  private IqBuffer filling = new IqBuffer(LENGTH);
  private IqBuffer kept = new IqBuffer(LENGTH);
  private int filled;
  private int keptLength;
  private double keptEnergy;

  void add(IqBuffer samples, int offset, int count) {
    for (int done = 0; done < count; ) {
      int run = Math.min(count - done, LENGTH - filled);
      samples.copyTo(offset + done, filling, filled, run);
      done += run;
      filled += run;
      if (filled == LENGTH) {
        keepIfStronger();
      }
    }
  }

  /**
   * Returns the carrier's frequency if a line lies within {@code tolerance} of {@code estimate},
   * and otherwise NaN. All are in cycles per sample.
   *
   * @param dc where the receiver's DC lies, which makes a line of its own at every power
   * @param ownLine whether a line of the signal itself counts, or may be one of many pilot tones
   */
  double find(double estimate, double tolerance, double dc, boolean ownLine) {
    keepIfStronger();
    int length = keptLength & -2;
    if (length < MIN_LENGTH) {
      return Double.NaN;
    }
    IqBuffer raised = new IqBuffer(length);
    Samples.scale(kept, 0, Math.sqrt(length / keptEnergy), 0, raised, 0, length);
    for (int power = 1; power <= 4; power *= 2) {
      WelchSpectrum spectrum = new WelchSpectrum(length);
      spectrum.add(raised, 0, length);
      double line = line(spectrum.power(), power * estimate, power * tolerance) / power;
      if (!Double.isNaN(line)
          && (ownLine || power > 1)
          && (power == 4 || Math.abs(line - dc) * length > 2)) {
        return line;
      }
      Samples.multiply(raised, 0, raised, 0, raised, 0, length);
    }
    return Double.NaN;
  }

  private void keepIfStronger() {
    double energy = Samples.energy(filling, 0, filled);
    if (energy > keptEnergy) {
      IqBuffer free = kept;
      kept = filling;
      filling = free;
      keptEnergy = energy;
      keptLength = filled;
    }
    filled = 0;
  }

  /** Returns the frequency of a lone line near {@code centre}, not wrapped, or NaN. */
  private static double line(double[] spectrum, double centre, double tolerance) {
    int size = spectrum.length;
    int middle = (int) Math.round((centre + 0.5) * size);
    int reach = (int) Math.max(MIN_SEARCH_BINS, tolerance * size);
    int top = middle;
    for (int n = middle - reach; n <= middle + reach; n++) {
      top = spectrum[Math.floorMod(n, size)] > spectrum[Math.floorMod(top, size)] ? n : top;
    }
    double line = 0;
    double moment = 0;
    double rest = 0;
    for (int n = top - reach; n <= top + reach; n++) {
      double power = spectrum[Math.floorMod(n, size)];
      if (Math.abs(n - top) <= 2) {
        line += power;
        moment += power * n;
      } else {
        rest += power;
      }
    }
    double frequency = moment / line / size - 0.5;
    boolean clear = spectrum[Math.floorMod(top, size)] > DETECTION * rest / (2 * reach - 4);
    return clear && Math.abs(frequency - centre) <= tolerance ? frequency : Double.NaN;
  }
}
