package dev.lockstep.calibration.internal.analysis;

import java.util.function.IntPredicate;

/**
 * The edges of a wideband signal. An echo tilts its spectrum and moves its mean frequency, but
 * leaves its edges where they are.
 *
 * @param middle halfway between the edges, in cycles per sample; NaN if it has none
 * @param width the distance between them, in cycles per sample
 * @param sharp whether it falls steeply at both, so that neither is hidden in the noise
 */
record OccupiedBand(double middle, double width, boolean sharp) {
  /** The edges are found on a spectrum smoothed over this share of the band. */
  private static final double SMOOTHING = 1.0 / 256;

  /** A signal ends 20 dB below its mean level, or at this many deviations of the noise. */
  private static final double EDGE_LEVEL = 0.01;

  private static final double EDGE_DEVIATIONS = 4;

  /** A sharp edge rises to this many times the edge's level within this share of the width. */
  private static final double SHARP_RISE = 3;

  private static final double SHARP_WITHIN = 0.03;

  static OccupiedBand of(Peak peak, double[] spectrum, double noisePerBin, long segments) {
    int size = spectrum.length;
    int half = (int) (SMOOTHING * size / 2);
    double level =
        Math.max(
            EDGE_LEVEL * peak.power() / peak.bins(),
            EDGE_DEVIATIONS * noisePerBin * NoiseFloor.spread(segments, 2 * half + 1));
    double[] sums = new double[size + 1];
    for (int n = 0; n < size; n++) {
      sums[n + 1] = sums[n] + spectrum[n] - noisePerBin;
    }
    IntPredicate occupied = n -> mean(sums, n - half, n + half + 1) > level;
    int low = peak.low();
    int high = peak.high();
    if (high - low >= size - 1) {
      low = endOfLongestGap(occupied, size);
      high = low + size;
    }
    while (low < high && !occupied.test(low)) {
      low++;
    }
    while (low < high && !occupied.test(high - 1)) {
      high--;
    }
    if (low == high || high - low == size) {
      return new OccupiedBand(Double.NaN, 1, false);
    }
    int inside = 2 * half + 1 + (int) (SHARP_WITHIN * (high - low));
    double weakerEdge = Math.min(mean(sums, low, low + inside), mean(sums, high - inside, high));
    return new OccupiedBand(
        Math.IEEEremainder((low + high - 1) / 2.0 / size - 0.5, 1),
        (double) (high - low) / size,
        weakerEdge > SHARP_RISE * level);
  }

  private static int endOfLongestGap(IntPredicate occupied, int size) {
    int end = 0;
    for (int n = 0, run = 0, longest = 0; n < 2 * size; n++) {
      run = occupied.test(n) ? 0 : run + 1;
      if (run > longest) {
        longest = run;
        end = n + 1;
      }
    }
    return end;
  }

  /** Returns the mean of a range of bins, which wraps around the band, from their running sums. */
  private static double mean(double[] sums, int from, int to) {
    int size = sums.length - 1;
    double turns = (double) Math.floorDiv(to, size) - Math.floorDiv(from, size);
    return (turns * sums[size] + sums[Math.floorMod(to, size)] - sums[Math.floorMod(from, size)])
        / (to - from);
  }
}
