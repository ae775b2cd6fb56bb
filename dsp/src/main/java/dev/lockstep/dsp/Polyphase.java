package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;
import java.util.Arrays;

/**
 * A filter of any length and decimation. The input is dealt into D rows, so that each row's filter
 * runs over neighbouring samples. It is halved for as long as D allows, because halving has a
 * vector form.
 */
final class Polyphase implements Decimator {
  private final int decimation;
  private final float[][] branches;
  private final float[][] evens;
  private final float[][] odds;
  private final float[] row;
  private final float[] sums;

  Polyphase(float[] taps, int decimation, int maxOutputs) {
    this.decimation = decimation;
    int length = taps.length;
    branches = new float[Math.min(decimation, length)][];
    for (int p = 0; p < branches.length; p++) {
      branches[p] = new float[(length - p + decimation - 1) / decimation];
      for (int k = 0; k < branches[p].length; k++) {
        branches[p][k] = taps[p + k * decimation];
      }
    }
    sums = new float[Simd.padded(maxOutputs)];
    row = new float[rowLength(sums.length)];
    evens = new float[Integer.numberOfTrailingZeros(decimation)][];
    Arrays.setAll(evens, level -> new float[capacity() >> (level + 1)]);
    odds = new float[evens.length][];
    Arrays.setAll(odds, level -> new float[evens[level].length]);
  }

  @Override
  public int lead() {
    return 0;
  }

  @Override
  public int capacity() {
    return row.length * decimation;
  }

  @Override
  public void apply(float[] x, int xOffset, float[] y, int yOffset, int count) {
    int padded = Simd.padded(count);
    Zeros.fill(sums, 0, padded);
    deal(x, xOffset, 0, 0, padded);
    System.arraycopy(sums, 0, y, yOffset, count);
  }

  private int rowLength(int outputs) {
    return Simd.padded(outputs + branches[0].length - 1);
  }

  /** Filters x, which holds every 2^level-th input sample from {@code first} on. */
  private void deal(float[] x, int offset, int level, int first, int outputs) {
    int rows = decimation >> level;
    if (first >= branches.length) {
      return;
    }
    if (rows == 1) {
      Convolution.accumulate(branches[first], x, offset, sums, 0, outputs);
    } else if (rows % 2 == 0) {
      Convolution.split(x, offset, evens[level], odds[level], rowLength(outputs) * rows / 2);
      deal(evens[level], 0, level + 1, first, outputs);
      deal(odds[level], 0, level + 1, first + (1 << level), outputs);
    } else {
      for (int p = first; p < branches.length; p += 1 << level) {
        gather(x, offset + (p >> level), rows, outputs + branches[p].length - 1);
        Convolution.accumulate(branches[p], row, 0, sums, 0, outputs);
      }
    }
  }

  private void gather(float[] x, int offset, int stride, int count) {
    for (int n = 0; n < count; n++) {
      row[n] = x[offset + n * stride];
    }
  }
}
