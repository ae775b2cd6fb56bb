package dev.lockstep.calibration.internal.analysis;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.Arrays;

/** Mean power over consecutive intervals, which double in length when there are too many. */
public final class PowerSeries {
  private final int capacity;
  private final int stride;
  private double[] energies = new double[256];
  private long width;
  private long taken;

  /**
   * Makes an empty series.
   *
   * @param width the first length of an interval, in the recording's samples
   * @param stride how many of the recording's samples each added sample stands for; at most width
   * @param capacity the most intervals, an even number
   */
  PowerSeries(long width, int stride, int capacity) {
    this.width = width;
    this.stride = stride;
    this.capacity = capacity;
  }

  /** Returns the length of an interval, in the recording's samples. */
  public long width() {
    return width;
  }

  /** Returns the number of intervals. The last may be short. */
  public int size() {
    return taken == 0 ? 0 : (int) ((taken - 1) * stride / width) + 1;
  }

  /** Returns the mean |z|² in an interval. */
  public double power(int index) {
    return energies[index] / (double) count(index);
  }

  long count(int index) {
    return Math.min(taken, first(index + 1L)) - first(index);
  }

  double meanPower() {
    return Arrays.stream(energies).sum() / (double) taken;
  }

  void add(IqBuffer samples, int offset, int count) {
    for (int done = 0; done < count; ) {
      if (taken * stride / width == capacity) {
        halve();
      }
      int index = (int) (taken * stride / width);
      if (index == energies.length) {
        energies = Arrays.copyOf(energies, Math.min(capacity, 2 * index));
      }
      int run = (int) Math.min(count - done, first(index + 1L) - taken);
      energies[index] += Samples.energy(samples, offset + done, run);
      done += run;
      taken += run;
    }
  }

  private long first(long index) {
    return (index * width + stride - 1) / stride;
  }

  private void halve() {
    for (int n = 0; n < capacity / 2; n++) {
      energies[n] = energies[2 * n] + energies[2 * n + 1];
    }
    Arrays.fill(energies, capacity / 2, capacity, 0);
    width *= 2;
  }
}
