package dev.lockstep.calibration.internal.analysis;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.WelchSpectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A Welch spectrum of every sample, and how it grew: each column holds the segments since the last.
 * Columns merge in pairs when there are too many, so that no burst is ever skipped.
 */
public final class Spectrogram {
  private static final int MAX_COLUMNS = 512;
  private static final int MAX_ROWS = 256;

  private final WelchSpectrum welch;
  private final int size;
  private final int rows;

  /** The sum over all segments so far in each row, at the end of each column. */
  private final List<double[]> totals = new ArrayList<>();

  private long segmentsPerColumn = 1;
  private long taken;

  /** Takes the number of bins, a power of two. */
  Spectrogram(int size) {
    this.size = size;
    welch = new WelchSpectrum(size);
    rows = Math.min(size, MAX_ROWS);
  }

  /** Returns the mean power in each bin, lowest frequency first. It adds up to the mean power. */
  public double[] spectrum() {
    return welch.power();
  }

  /** Returns the time that a column spans, in samples. */
  public long columnSamples() {
    return segmentsPerColumn * size / 2;
  }

  /** Returns the power in each row of each column, lowest frequency first. */
  public double[][] columns() {
    long left = welch.segments() - totals.size() * segmentsPerColumn;
    double[][] columns = new double[totals.size() + (left > 0 ? 1 : 0)][rows];
    double[] before = new double[rows];
    for (int column = 0; column < columns.length; column++) {
      boolean whole = column < totals.size();
      double[] after = whole ? totals.get(column) : total();
      for (int row = 0; row < rows; row++) {
        columns[column][row] =
            Math.max(0, after[row] - before[row]) / (double) (whole ? segmentsPerColumn : left);
      }
      before = after;
    }
    return columns;
  }

  long segments() {
    return welch.segments();
  }

  void add(IqBuffer samples, int offset, int count) {
    for (int done = 0; done < count; ) {
      long columnEnd = (totals.size() + 1) * columnSamples() + size / 2;
      int run = (int) Math.min(count - done, columnEnd - taken);
      welch.add(samples, offset + done, run);
      done += run;
      taken += run;
      if (taken == columnEnd) {
        totals.add(total());
      }
      if (totals.size() == MAX_COLUMNS) {
        for (int n = MAX_COLUMNS - 2; n >= 0; n -= 2) {
          totals.remove(n);
        }
        segmentsPerColumn *= 2;
      }
    }
  }

  private double[] total() {
    double[] total = new double[rows];
    double[] power = welch.power();
    int bins = size / rows;
    double segments = (double) welch.segments();
    Arrays.setAll(total, r -> Arrays.stream(power, r * bins, (r + 1) * bins).sum() * segments);
    return total;
  }
}
