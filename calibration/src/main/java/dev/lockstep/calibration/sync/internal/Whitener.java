package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.Arrays;

/**
 * Weakens the parts of a spectrum that are louder than its quiet parts, in inverse proportion. That
 * is the best filter for finding a faint, wide signal under a narrow one that is not known, such as
 * a beacon under the user's message.
 */
final class Whitener {
  private static final int BANDS = 128;

  /** The quiet level is that of the band at this rank, so 70% of the bands may be covered. */
  private static final double QUIET_RANK = 0.3;

  /** Bands up to this many times the quiet level are left as they are. */
  private static final double TOLERANCE = 2;

  private Whitener() {}

  /**
   * Filters a spectrum in place.
   *
   * @param band the share of the spectrum, around 0 Hz, that the wanted signal fills
   */
  static void apply(IqBuffer spectrum, double band) {
    int width = spectrum.length() / BANDS;
    double[] power = new double[BANDS];
    Arrays.setAll(power, n -> Samples.energy(spectrum, n * width, width));
    int reach = Math.max(1, (int) (band * BANDS / 2));
    double[] inside = new double[2 * reach];
    Arrays.setAll(inside, n -> power[Math.floorMod(n - reach, BANDS)]);
    Arrays.sort(inside);
    double quiet = TOLERANCE * inside[(int) (QUIET_RANK * inside.length)];
    for (int n = 0; n < BANDS; n++) {
      if (power[n] > quiet) {
        Samples.scale(spectrum, n * width, quiet / power[n], 0, spectrum, n * width, width);
      }
    }
  }
}
