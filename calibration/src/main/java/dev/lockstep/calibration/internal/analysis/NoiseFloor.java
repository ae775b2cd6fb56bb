package dev.lockstep.calibration.internal.analysis;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds the noise where the signal is not: in the quietest bands, or in the quietest slots. */
final class NoiseFloor {
  private static final int BANDS = 64;
  private static final int MIN_SLOTS = 10;
  private static final int MAX_SLOTS = 1 << 16;

  /** Neighbouring bins of a Hann window are correlated, so about two count as one. */
  private static final double BINS_PER_VALUE = 2;

  private NoiseFloor() {}

  /** Returns the power that white noise at the spectrum's floor has over the whole band. */
  static double ofSpectrum(double[] spectrum, long segments) {
    int bands = Math.max(1, Math.min(BANDS, spectrum.length / 4));
    int width = spectrum.length / bands;
    double[] powers = new double[bands];
    Arrays.setAll(powers, b -> Arrays.stream(spectrum, b * width, (b + 1) * width).sum() * bands);
    return floor(powers, 0.2, spread(segments, width));
  }

  /**
   * Returns the power in the quiet slots, or NaN if there are too few slots to tell.
   *
   * @param values the number of independent noise values in a slot
   */
  static double ofSlots(PowerSeries slots, double values) {
    int step = slots.size() / MAX_SLOTS + 1;
    // A slot of zeros is a gap or padding, and says nothing of the noise.
    double[] powers =
        IntStream.range(0, (slots.size() - 1) / step)
            .mapToDouble(n -> slots.power(n * step))
            .filter(power -> power > 0)
            .toArray();
    return powers.length < MIN_SLOTS || values < 8
        ? Double.NaN
        : floor(powers, 0.1, 1 / Math.sqrt(values));
  }

  /** Returns the standard deviation, over the mean, of noise summed over adjacent bins. */
  static double spread(long segments, int bins) {
    return 1 / Math.sqrt((double) segments * Math.max(1, bins / BINS_PER_VALUE));
  }

  /** Starts at a low quantile, then averages every value that noise alone could explain. */
  private static double floor(double[] powers, double quantile, double spread) {
    Arrays.sort(powers);
    double floor = powers[(int) (quantile * powers.length)];
    for (int round = 0; round < 4; round++) {
      double lowest = floor / (1 + 6 * spread);
      double highest = floor * (1 + 3 * spread);
      floor =
          Arrays.stream(powers).filter(p -> p >= lowest && p <= highest).average().orElse(floor);
    }
    return floor;
  }
}
