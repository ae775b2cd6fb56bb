package dev.lockstep.dsp;

import java.util.Arrays;

/**
 * Welch's power spectrum of a stream: the mean over Hann-windowed segments that overlap by half, as
 * SciPy's {@code welch} gives with no detrending. Not thread-safe.
 */
public final class WelchSpectrum {
  private final int size;
  private final Fft fft;
  private final float[] window;
  private final double windowEnergy;
  private final IqBuffer segment;
  private final IqBuffer bins;
  private final double[] sums;
  private int filled;
  private long segments;

  /** Makes an empty spectrum of {@code size} bins, 2 or more. */
  public WelchSpectrum(int size) {
    this.size = Preconditions.within("spectrum size", size, 2, Fft.MAX_LENGTH);
    fft = new Fft(size);
    window = new float[size];
    for (int n = 0; n < size; n++) {
      window[n] = (float) (0.5 - 0.5 * StrictMath.cos(2 * Math.PI * n / size));
    }
    windowEnergy = Samples.dot(window, 0, window, 0, size);
    segment = new IqBuffer(size);
    bins = new IqBuffer(size);
    sums = new double[size];
  }

  /** Takes the next {@code count} samples of the stream. */
  public void add(IqBuffer in, int offset, int count) {
    for (int done = 0; done < count; ) {
      int run = Math.min(count - done, size - filled);
      in.copyTo(offset + done, segment, filled, run);
      filled += run;
      done += run;
      if (filled == size) {
        addSegment();
        filled = size / 2;
        segment.copyTo(size - filled, segment, 0, filled);
      }
    }
  }

  /** Returns how many whole segments are in the mean. */
  public long segments() {
    return segments;
  }

  /** Returns the frequency of a bin in cycles per sample. Bin size / 2 is 0 Hz. */
  public double frequency(int bin) {
    int fromCentre = bin - size / 2;
    return (double) fromCentre / size;
  }

  /**
   * Returns the power in each bin, lowest frequency first, or zeros before the first whole segment.
   * The bins add up to the mean power; divide by the bin width in hertz for a density.
   */
  public double[] power() {
    double[] power = new double[size];
    Arrays.setAll(power, this::power);
    return power;
  }

  /** Returns one element of {@link #power()}. */
  public double power(int bin) {
    return sums[(bin + size - size / 2) % size] / (windowEnergy * size * Math.max(1, segments));
  }

  /** Forgets every sample so far. */
  public void reset() {
    Arrays.fill(sums, 0);
    filled = 0;
    segments = 0;
  }

  private void addSegment() {
    for (int n = 0; n < size; n++) {
      bins.i()[n] = segment.i()[n] * window[n];
      bins.q()[n] = segment.q()[n] * window[n];
    }
    fft.forward(bins, 0, bins, 0);
    for (int n = 0; n < size; n++) {
      double i = bins.i()[n];
      double q = bins.q()[n];
      sums[n] += i * i + q * q;
    }
    segments++;
  }
}
