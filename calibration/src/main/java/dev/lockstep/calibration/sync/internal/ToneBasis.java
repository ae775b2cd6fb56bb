package dev.lockstep.calibration.sync.internal;

import java.util.Arrays;

/**
 * Polynomials in frequency that are orthonormal over one transmitter's tones, by the three-term
 * recurrence of Stieltjes. The first is a flat gain, the second a small delay, and echoes need the
 * rest. Each is tabled at the tones and across the message's band.
 */
final class ToneBasis {
  private static final int MAX_TERMS = 24;

  /** Each polynomial at each tone. */
  final float[][] atTones;

  /** Each polynomial at each of {@link MessageBand}'s frequencies. */
  final float[][] inBand;

  ToneBasis(PilotShape shape, PilotCode code, MessageBand band) {
    int tones = shape.tones();
    // Beyond twice the root of the number of tones, a fit swings wildly between them.
    int terms = Math.min(MAX_TERMS, Math.min(tones / 2, (int) (2 * Math.sqrt(tones))));
    double[] x = new double[tones + MessageBand.POINTS];
    for (int n = 0; n < x.length; n++) {
      double frequency = n < tones ? code.frequency(n) : band.frequency(n - tones);
      x[n] = Math.max(code.frequency(0), Math.min(code.frequency(tones - 1), frequency));
    }
    atTones = new float[terms][tones];
    inBand = new float[terms][MessageBand.POINTS];
    double[] before = new double[x.length];
    double[] now = new double[x.length];
    Arrays.fill(now, 1);
    for (int term = 0; term < terms; term++) {
      double squares = 0;
      double moment = 0;
      for (int n = 0; n < tones; n++) {
        squares += now[n] * now[n];
        moment += x[n] * now[n] * now[n];
      }
      double norm = Math.sqrt(squares);
      for (int n = 0; n < x.length; n++) {
        double value = now[n] / norm;
        if (n < tones) {
          atTones[term][n] = (float) value;
        } else {
          inBand[term][n - tones] = (float) value;
        }
        now[n] = (x[n] - moment / squares) * value - norm * before[n];
        before[n] = value;
      }
    }
  }

  /** Returns the mean product of two polynomials across the message's band. */
  double overlap(int one, int other) {
    double sum = 0;
    for (int point = 0; point < MessageBand.POINTS; point++) {
      sum += MessageBand.share(point) * inBand[one][point] * inBand[other][point];
    }
    return sum;
  }

  int terms() {
    return atTones.length;
  }
}
