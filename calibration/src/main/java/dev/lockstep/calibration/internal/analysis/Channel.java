package dev.lockstep.calibration.internal.analysis;

import dev.lockstep.calibration.node.FrontEnd;
import dev.lockstep.dsp.FirFilter;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Taps;
import org.jspecify.annotations.Nullable;

/**
 * The receiver's front end, then a filter that is flat over the bandwidth and whose delay is taken
 * out: output m belongs to input m·decimation. Frequencies are in cycles per input sample.
 */
final class Channel {
  /** The narrowest bandwidth, whose filter is near the longest that can be designed. */
  static final double MIN_BANDWIDTH = 5e-5;

  /** The width of the filter's slope, over the bandwidth. */
  private static final double SLOPE = 0.1;

  /** Receives the channel's samples. */
  interface Listener {
    void accept(IqBuffer samples, int offset, int count);
  }

  private final FrontEnd frontEnd;
  private final @Nullable FirFilter filter;
  private final int decimation;
  private final double noiseBandwidth;
  private final int delay;
  private final Listener listener;
  private long taken;
  private int toDrop;

  Channel(double offset, double bandwidth, long slotSamples, Listener listener) {
    this.listener = listener;
    frontEnd = new FrontEnd(1, offset);
    double stopBand = bandwidth * (1 + 2 * SLOPE);
    float[] taps =
        stopBand >= 1
            ? new float[] {1}
            : Taps.lowPass(bandwidth * (1 + SLOPE) / 2, bandwidth * SLOPE);
    decimation = (int) Math.max(1, Math.min(slotSamples, (long) (1 / stopBand)));
    noiseBandwidth = Samples.dot(taps, 0, taps, 0, taps.length);
    // Leading zeros make the delay a whole number of outputs.
    int padding = Math.floorMod(-(taps.length / 2), decimation);
    float[] padded = new float[padding + taps.length];
    System.arraycopy(taps, 0, padded, padding, taps.length);
    delay = padding + taps.length / 2;
    toDrop = delay / decimation;
    filter = taps.length == 1 ? null : new FirFilter(padded, decimation);
  }

  boolean isFiltered() {
    return filter != null;
  }

  int decimation() {
    return decimation;
  }

  /** Returns the share of white noise that passes. */
  double noiseBandwidth() {
    return noiseBandwidth;
  }

  /** Takes the next samples, and overwrites them. */
  void add(IqBuffer samples, int count) {
    frontEnd.mix(taken, samples, 0, count);
    taken += count;
    int made = filter == null ? count : filter.process(samples, 0, samples, 0, count);
    int dropped = Math.min(toDrop, made);
    toDrop -= dropped;
    listener.accept(samples, dropped, made - dropped);
  }

  /** Brings out the samples that are still in the filter. */
  void flush() {
    add(new IqBuffer(delay), delay);
  }
}
