package dev.lockstep.calibration.internal.analysis;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the noise where the signal is not: in the quietest bands, or in the quietest slots.
 *
 * @param power what white noise at the spectrum's floor has over the whole band
 * @param doubt how much more the noise may be, if the spectrum has no flat floor; otherwise 0
 * @param upperQuartile the level that three quarters of the band stay below, scaled as the power
 * @param hasDips whether part of the band lies far below the floor, as a guard band would
 */
record NoiseFloor(double power, double doubt, double upperQuartile, boolean hasDips) {
  private static final int BANDS = 64;
  private static final int MIN_SLOTS = 10;
  private static final int MAX_SLOTS = 1 << 16;

  /** Neighbouring bins of a Hann window are correlated, so about two count as one. */
  private static final double BINS_PER_VALUE = 2;

  /** The floor is sought from this quantile, which lies above a receiver's rolled-off edges. */
  private static final double FLOOR_QUANTILE = 0.2;

  /** In white noise, this quantile is within three deviations of the floor's. */
  private static final double LOW_QUANTILE = 0.03;

  /** A real receiver's noise is flat to about 1 dB. */
  private static final double RIPPLE = 1.26;

  /**
   * A rippling floor counts if it spans this share of the band, 6 dB below the median. The trough
   * of an echo that deep spans at most 11%.
   */
  private static final double PLATEAU_SHARE = 0.15;

  private static final double PLATEAU_DEPTH = 4;

  /** A signal must exceed the doubt this many times, so that little of it is the floor's ripple. */
  private static final double OVER_RIPPLE = 4;

  /**
   * And this many times if the floor varies by over 3 dB, which no peak of a fading signal does.
   */
  private static final double OVER_SLOPE = 20;

  static NoiseFloor ofSpectrum(double[] spectrum, long segments) {
    int bands = Math.max(1, Math.min(BANDS, spectrum.length / 4));
    int width = spectrum.length / bands;
    double[] powers = new double[bands];
    Arrays.setAll(powers, b -> Arrays.stream(spectrum, b * width, (b + 1) * width).sum() * bands);
    double spread = spread(segments, width);
    double floor = floor(powers, FLOOR_QUANTILE, spread);
    double lowest = powers[(int) (LOW_QUANTILE * bands)];
    double median = powers[bands / 2];
    double ripple = Math.max(RIPPLE, 1 + 3 * spread);
    long level =
        Arrays.stream(powers).filter(p -> p > floor / ripple && p < floor * ripple).count();
    boolean dips = powers[0] < floor / Math.max(2, 1 + 12 * spread);
    // Above a narrow guard band, the trough of a tilted signal can pass for a flat floor.
    boolean flat = !dips && powers[(int) (FLOOR_QUANTILE * bands)] - lowest <= 3 * spread * floor;
    boolean plateau = level >= PLATEAU_SHARE * bands && median > PLATEAU_DEPTH * floor;
    return new NoiseFloor(
        floor, flat || plateau ? 0 : Math.max(0, median - floor), powers[3 * bands / 4], dips);
  }

  /**
   * Says whether a signal can be measured against this floor. One that fills the band cannot: its
   * own troughs would pass for the noise.
   *
   * @param signal its power, scaled from its channel to the whole band
   */
  boolean supports(double signal) {
    return doubt == 0 || signal > doubt * (doubt < power ? OVER_RIPPLE : OVER_SLOPE);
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

  /** Sorts, starts at a low quantile, then averages every value that noise alone could explain. */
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
