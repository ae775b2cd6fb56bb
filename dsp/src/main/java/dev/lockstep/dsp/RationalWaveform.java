package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;

/**
 * A waveform raised by L, filtered with no delay, and lowered by M. Outputs that lie L apart use
 * the same taps on inputs that lie M apart, so the input is dealt into M rows and each tap is one
 * pass along a row.
 */
final class RationalWaveform implements Waveform {
  private final Waveform source;
  private final int up;
  private final int down;
  private final float[] taps;
  private final int reach;
  private final int periods;
  private final int rowLength;

  @SuppressWarnings("ThreadLocalUsage") // Waveforms nest, so each needs scratch of its own.
  private final ThreadLocal<Scratch> scratch;

  RationalWaveform(Waveform source, int up, int down, float[] taps) {
    this.source = source;
    this.up = up;
    this.down = down;
    this.taps = new float[taps.length];
    Samples.scale(taps, 0, up, this.taps, 0, taps.length);
    reach = reach(up, taps);
    periods = Math.max(down, up) > 256 ? 32 : 256;
    rowLength = periods + 2 * reach / down + 3;
    int size = rowLength * down;
    scratch = ThreadLocal.withInitial(() -> new Scratch(size, periods));
  }

  /** Returns how far from an output's time the inputs that it depends on may lie. */
  static int reach(int up, float[] taps) {
    return taps.length / 2 / up + 2;
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    Scratch work = scratch.get();
    for (int done = 0; done < count; done += periods * up) {
      int run = Math.min(count - done, periods * up);
      long time = (start + done) * down;
      int late = Math.floorMod(time, up);
      int inputs = (late + (run - 1) * down) / up + 2 * reach + 1;
      source.render(Math.floorDiv(time, up) - reach, work.input, 0, inputs);
      filter(work, work.input.i(), inputs, late, out.i(), offset + done, run);
      filter(work, work.input.q(), inputs, late, out.q(), offset + done, run);
    }
  }

  private void filter(Scratch work, float[] x, int inputs, int late, float[] y, int to, int count) {
    float[] rows = work.rows;
    float[] sums = work.sums;
    for (int row = 0; row < down; row++) {
      for (int n = row, at = row * rowLength; n < inputs; n += down) {
        rows[at++] = x[n];
      }
    }
    for (int phase = 0; phase < Math.min(up, count); phase++) {
      int outputs = (count - phase + up - 1) / up;
      int time = late + phase * down + (taps.length - 1) / 2 + reach * up;
      int row = time / up % down;
      int column = time / up / down;
      Zeros.fill(sums, 0, Simd.padded(outputs));
      for (int k = time % up; k < taps.length; k += up) {
        Convolution.addOne(taps[k], rows, row * rowLength + column, sums, 0, Simd.padded(outputs));
        if (--row < 0) {
          row = down - 1;
          column--;
        }
      }
      for (int n = 0; n < outputs; n++) {
        y[to + phase + n * up] = sums[n];
      }
    }
  }

  private static final class Scratch {
    final IqBuffer input;
    final float[] rows;
    final float[] sums;

    Scratch(int inputs, int outputs) {
      input = new IqBuffer(inputs);
      rows = new float[inputs];
      sums = new float[outputs];
    }
  }
}
