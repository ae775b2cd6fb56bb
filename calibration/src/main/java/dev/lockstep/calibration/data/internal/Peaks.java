package dev.lockstep.calibration.data.internal;

import dev.lockstep.dsp.IqBuffer;

/** Finds a tone's frequency between the bins of a spectrum, and makes that tone. */
final class Peaks {
  private Peaks() {}

  /** Returns the place of the highest power within {@code reach} bins of bin 0, with its sign. */
  static double circular(float[] powers, int reach) {
    int mask = powers.length - 1;
    int best = 0;
    for (int bin = -reach; bin < reach; bin++) {
      best = powers[bin & mask] > powers[best & mask] ? bin : best;
    }
    return best + vertex(powers[(best - 1) & mask], powers[best & mask], powers[(best + 1) & mask]);
  }

  /** Returns where a parabola through three values peaks, within half a step of the middle. */
  static double vertex(double before, double middle, double after) {
    double place = 0.5 * (after - before) / (2 * middle - before - after);
    return Double.isNaN(place) ? 0 : Math.max(-0.5, Math.min(0.5, place));
  }

  /** Writes e^(j·2π·cycles·n). */
  static void tone(double cycles, IqBuffer out, int count) {
    double stepRe = StrictMath.cos(2 * Math.PI * cycles);
    double stepIm = StrictMath.sin(2 * Math.PI * cycles);
    double re = 1;
    double im = 0;
    for (int n = 0; n < count; n++) {
      out.i()[n] = (float) re;
      out.q()[n] = (float) im;
      double turned = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = turned;
    }
  }
}
