package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.PacketCode.PREAMBLE_SYMBOLS;

import dev.lockstep.dsp.FirFilter;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.function.IntConsumer;

/**
 * Finds where a preamble may be, at two samples a symbol. It correlates the turn of the phase from
 * one symbol to the next, so it needs neither the level, the phase nor the carrier frequency.
 */
final class PreambleSearch {
  /** The samples in one search. */
  static final int BLOCK = 512;

  /** A peak must be the highest within this many samples, which spans the echoes. */
  private static final int REACH = 16;

  /** How far before a block the first symbol of a preamble that is found in it may lie. */
  static final int LOOK_BACK = 2 * (PREAMBLE_SYMBOLS - 1) + REACH;

  private static final int TURNS = PREAMBLE_SYMBOLS - 1;

  /**
   * Noise reaches k·TURNS at a share e^−k of the samples. A packet that can be decoded gives 40.
   */
  private static final float THRESHOLD = 9 * TURNS;

  /** Below this, a peak is not even the strongest of several echoes. */
  private static final float FLOOR = 4 * TURNS;

  /** How many paths, a symbol apart, are added up when none is strong enough alone. */
  private static final int PATHS = 4;

  private final FirFilter[] correlators = {correlator(), correlator()};
  private final IqBuffer turns = new IqBuffer(BLOCK / 2);
  private final float[] sizes = new float[BLOCK / 2];
  private final IqBuffer sums = new IqBuffer(BLOCK + 2 * REACH);
  private final float[] powers = new float[BLOCK + 2 * REACH];

  private static FirFilter correlator() {
    // Zeros fill up the last group of eight taps, which is faster than six single ones.
    float[] taps = new float[TURNS + 2];
    for (int k = 0; k < TURNS; k++) {
      taps[k] = PacketCode.preambleSign(TURNS - k) * PacketCode.preambleSign(TURNS - k - 1);
    }
    return new FirFilter(taps, 1);
  }

  /** Searches the next block, and gives {@code found} the index in x of each first symbol. */
  void search(IqBuffer x, int offset, IntConsumer found) {
    sums.copyTo(BLOCK, sums, 0, 2 * REACH);
    for (int half = 0; half < 2; half++) {
      takeTurns(x.i(), x.q(), offset + half);
      correlators[half].process(turns, 0, turns, 0, BLOCK / 2);
      for (int k = 0; k < BLOCK / 2; k++) {
        sums.i()[2 * REACH + 2 * k + half] = turns.i()[k];
        sums.q()[2 * REACH + 2 * k + half] = turns.q()[k];
      }
    }
    Samples.magnitudeSquared(sums, 0, powers, 0, powers.length);
    for (int n = REACH; n < REACH + BLOCK; n++) {
      if (powers[n] > FLOOR && isPeak(n) && (powers[n] > THRESHOLD || withEchoes(n))) {
        found.accept(offset + n - REACH - LOOK_BACK);
      }
    }
  }

  /** Computes x[n]·conj(x[n − 2]) at every second sample, scaled to a magnitude of 1. */
  private void takeTurns(float[] i, float[] q, int offset) {
    float[] re = turns.i();
    float[] im = turns.q();
    for (int k = 0; k < BLOCK / 2; k++) {
      int n = offset + 2 * k;
      re[k] = i[n] * i[n - 2] + q[n] * q[n - 2];
      im[k] = q[n] * i[n - 2] - i[n] * q[n - 2];
    }
    Samples.magnitude(turns, 0, sizes, 0, BLOCK / 2);
    for (int k = 0; k < BLOCK / 2; k++) {
      sizes[k] = 1 / (sizes[k] + Float.MIN_NORMAL);
    }
    Samples.multiply(re, 0, sizes, 0, re, 0, BLOCK / 2);
    Samples.multiply(im, 0, sizes, 0, im, 0, BLOCK / 2);
  }

  private boolean isPeak(int n) {
    for (int away = 1; away <= REACH; away++) {
      if (powers[n - away] >= powers[n] || powers[n + away] > powers[n]) {
        return false;
      }
    }
    return true;
  }

  /** Every path turns by the same angle in a symbol, so their correlations add in phase. */
  private boolean withEchoes(int n) {
    for (int first = n - 2 * (PATHS - 1); first <= n; first += 2) {
      float re = 0;
      float im = 0;
      for (int path = 0; path < PATHS; path++) {
        re += sums.i()[first + 2 * path];
        im += sums.q()[first + 2 * path];
      }
      if (re * re + im * im > PATHS * THRESHOLD) {
        return true;
      }
    }
    return false;
  }
}
