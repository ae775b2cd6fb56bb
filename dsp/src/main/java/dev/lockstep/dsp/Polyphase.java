package dev.lockstep.dsp;

/**
 * A decimating filter on one plane, with no memory of its own: y[n] = Σ taps[k]·x[n·D + k]. The
 * input is dealt into D rows, so that each row's filter runs over neighbouring samples.
 */
final class Polyphase {
  private final int decimation;
  private final float[][] branches;
  private final int length;
  private final int maxOutputs;
  private final float[] row;
  private final float[] sums;

  /** Takes the taps in the order in which they meet the input, oldest sample first. */
  Polyphase(float[] taps, int decimation, int maxOutputs) {
    this.decimation = decimation;
    this.maxOutputs = maxOutputs;
    length = taps.length;
    branches = new float[Math.min(decimation, length)][];
    for (int p = 0; p < branches.length; p++) {
      branches[p] = new float[(length - p + decimation - 1) / decimation];
      for (int k = 0; k < branches[p].length; k++) {
        branches[p][k] = taps[p + k * decimation];
      }
    }
    sums = new float[Simd.padded(maxOutputs)];
    row = new float[sums.length + branches[0].length];
  }

  int maxOutputs() {
    return maxOutputs;
  }

  /** Returns how many input samples {@code count} outputs read. */
  int span(int count) {
    return (count - 1) * decimation + length;
  }

  void apply(float[] x, int xOffset, float[] y, int yOffset, int count) {
    int padded = Simd.padded(count);
    java.util.Arrays.fill(sums, 0, padded, 0f);
    for (int p = 0; p < branches.length; p++) {
      int needed = count + branches[p].length - 1;
      for (int n = 0; n < needed; n++) {
        row[n] = x[xOffset + p + n * decimation];
      }
      Convolution.accumulate(branches[p], row, 0, sums, 0, padded);
    }
    System.arraycopy(sums, 0, y, yOffset, count);
  }
}
