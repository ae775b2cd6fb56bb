package dev.lockstep.calibration.internal.analysis;

import org.jspecify.annotations.Nullable;

/**
 * The strongest signal in a spectrum.
 *
 * @param centre its power-weighted mean frequency, in cycles per sample; exact for a tone
 * @param bins how many bins it spans
 * @param power its power above the noise
 * @param low a bin below it, and {@code high} one above it; both wrap around the band
 */
record Peak(double centre, int bins, double power, int low, int high) {
  /** How many standard deviations above the noise a signal must stand. */
  private static final double DETECTION = 6;

  /** A signal ends where it has fallen to this share of its peak. */
  private static final double SKIRT = 1e-3;

  /** Returns the signal that stands out most at any width, or null if there is only noise. */
  static @Nullable Peak find(double[] spectrum, double noisePerBin, long segments) {
    int size = spectrum.length;
    double[] sums = new double[3 * size + 1];
    for (int n = 0; n < 3 * size; n++) {
      sums[n + 1] = sums[n] + spectrum[n % size] - noisePerBin;
    }
    int bestAt = -1;
    int bestWidth = 0;
    double bestScore = 0;
    for (int width = 1; width <= Math.max(1, size / 8); width *= 2) {
      double spread = NoiseFloor.spread(segments, width);
      // The last two terms allow for the long tail of few averages, and for a floor that ripples.
      double threshold = noisePerBin * (DETECTION * spread + 12 * spread * spread + 0.05);
      for (int at = size; at < 2 * size; at++) {
        double excess = (sums[at + width] - sums[at]) / width;
        if (excess > threshold && excess / spread > bestScore) {
          bestScore = excess / spread;
          bestAt = at;
          bestWidth = width;
        }
      }
    }
    if (bestAt < 0) {
      return null;
    }
    int width = bestWidth;
    double top = sums[bestAt + width] - sums[bestAt];
    double edge =
        Math.max(SKIRT * top, 2 * width * noisePerBin * NoiseFloor.spread(segments, width));
    int low = bestAt;
    int high = bestAt + width;
    // Each side grows while a window that still overlaps the signal holds more than noise.
    for (boolean grew = true; grew && high - low < size - 1; ) {
      boolean down = sums[low - 1 + width] - sums[low - 1] > edge;
      boolean up = sums[high + 1] - sums[high + 1 - width] > edge;
      low -= down ? 1 : 0;
      high += up ? 1 : 0;
      grew = down || up;
    }
    double moment = 0;
    for (int n = low; n < high; n++) {
      moment += (sums[n + 1] - sums[n]) * n;
    }
    double power = sums[high] - sums[low];
    double centre = Math.IEEEremainder(moment / power / size - 0.5, 1);
    return power > 0
        ? new Peak(centre, Math.max(1, high - low - 2 * (width - 1)), power, low, high)
        : null;
  }
}
