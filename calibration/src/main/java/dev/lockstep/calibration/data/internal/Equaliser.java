package dev.lockstep.calibration.data.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;

/**
 * A linear equaliser with taps half a symbol apart, fitted by least squares. It undoes echoes and
 * timing errors, and notches out a steady interferer.
 *
 * <p>A burst is given as its even samples and its odd ones, so that each tap is one pass along an
 * array. Symbol k is at index {@link #FIRST} + k of the even ones.
 */
final class Equaliser {
  static final int FIRST = Synchroniser.MARGIN / 2;

  /** Added to the diagonal, of the signal's power, since half the band holds almost nothing. */
  private static final double LOADING = 1e-3;

  private final int reach;
  private final int taps;
  private final double[][] re;
  private final double[][] im;
  private final double[] weightRe;
  private final double[] weightIm;

  /** Makes one that reaches this many symbols to either side. */
  Equaliser(int reach) {
    this.reach = reach;
    taps = 4 * reach + 1;
    re = new double[taps][taps];
    im = new double[taps][taps];
    weightRe = new double[taps];
    weightIm = new double[taps];
  }

  int taps() {
    return taps;
  }

  /** Fits the taps to the first {@code count} symbols, and returns the energy of the error. */
  double train(IqBuffer[] halves, IqBuffer wanted, int count) {
    for (int row = 0; row < taps; row++) {
      IqBuffer x = halves[row & 1];
      weightRe[row] = real(x, start(row), wanted, 0, count);
      weightIm[row] = imaginary(x, start(row), wanted, 0, count);
      for (int column = 0; column <= row; column++) {
        covariance(halves, row, column, count);
      }
    }
    factorise();
    return Samples.energy(wanted, 0, count) - solve();
  }

  /** Writes a whole packet's symbols. */
  void apply(IqBuffer[] halves, IqBuffer out) {
    out.clear(0, PacketCode.SYMBOLS);
    for (int tap = 0; tap < taps; tap++) {
      Samples.addScaled(
          halves[tap & 1], start(tap), weightRe[tap], weightIm[tap], out, 0, PacketCode.SYMBOLS);
    }
  }

  private int start(int tap) {
    return FIRST - reach + tap / 2;
  }

  /** An entry is the one two places up its diagonal, moved on by a symbol. */
  private void covariance(IqBuffer[] halves, int row, int column, int count) {
    IqBuffer x = halves[row & 1];
    IqBuffer y = halves[column & 1];
    int a = start(row);
    int b = start(column);
    if (column < 2) {
      re[row][column] = real(x, a, y, b, count);
      im[row][column] = imaginary(x, a, y, b, count);
    } else {
      re[row][column] =
          re[row - 2][column - 2]
              + real(x, a + count - 1, y, b + count - 1, 1)
              - real(x, a - 1, y, b - 1, 1);
      im[row][column] =
          im[row - 2][column - 2]
              + imaginary(x, a + count - 1, y, b + count - 1, 1)
              - imaginary(x, a - 1, y, b - 1, 1);
    }
  }

  /** Replaces the covariance by its Cholesky factor L. */
  private void factorise() {
    double loading = LOADING * re[0][0];
    for (int row = 0; row < taps; row++) {
      for (int column = 0; column <= row; column++) {
        double sumRe = re[row][column];
        double sumIm = im[row][column];
        for (int k = 0; k < column; k++) {
          sumRe -= re[row][k] * re[column][k] + im[row][k] * im[column][k];
          sumIm -= im[row][k] * re[column][k] - re[row][k] * im[column][k];
        }
        re[row][column] = row == column ? Math.sqrt(sumRe + loading) : sumRe / re[column][column];
        im[row][column] = row == column ? 0 : sumIm / re[column][column];
      }
    }
  }

  /** Solves L·Lᴴ·w = p in place, and returns the energy that the fit explains. */
  private double solve() {
    double explained = 0;
    for (int row = 0; row < taps; row++) {
      for (int k = 0; k < row; k++) {
        weightRe[row] -= re[row][k] * weightRe[k] - im[row][k] * weightIm[k];
        weightIm[row] -= re[row][k] * weightIm[k] + im[row][k] * weightRe[k];
      }
      weightRe[row] /= re[row][row];
      weightIm[row] /= re[row][row];
      explained += weightRe[row] * weightRe[row] + weightIm[row] * weightIm[row];
    }
    for (int row = taps - 1; row >= 0; row--) {
      for (int k = row + 1; k < taps; k++) {
        weightRe[row] -= re[k][row] * weightRe[k] + im[k][row] * weightIm[k];
        weightIm[row] -= re[k][row] * weightIm[k] - im[k][row] * weightRe[k];
      }
      weightRe[row] /= re[row][row];
      weightIm[row] /= re[row][row];
    }
    return explained;
  }

  /** Returns the real part of Σ conj(x)·y. */
  static double real(IqBuffer x, int a, IqBuffer y, int b, int count) {
    return Samples.dot(x.i(), a, y.i(), b, count) + Samples.dot(x.q(), a, y.q(), b, count);
  }

  /** Returns the imaginary part of Σ conj(x)·y. */
  static double imaginary(IqBuffer x, int a, IqBuffer y, int b, int count) {
    return Samples.dot(x.i(), a, y.q(), b, count) - Samples.dot(x.q(), a, y.i(), b, count);
  }
}
