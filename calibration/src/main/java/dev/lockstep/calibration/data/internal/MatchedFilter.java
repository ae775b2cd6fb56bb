package dev.lockstep.calibration.data.internal;

import dev.lockstep.dsp.FirFilter;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Taps;
import dev.lockstep.dsp.Waveforms;
import java.util.function.ObjIntConsumer;

/**
 * Filters with the sender's pulse, and brings any sample rate to two samples a symbol. The filter
 * decimates by a whole number. What it leaves is smooth, so six points interpolate the rest.
 */
final class MatchedFilter {
  /** By how many of its own samples the output is late. */
  static final int DELAY = Waveforms.PULSE_SPAN_SYMBOLS;

  private static final int CHUNK = 2048;
  private static final int POINTS = 6;
  private static final int PHASE_BITS = 7;
  private static final int PHASES = 1 << PHASE_BITS;
  private static final int HISTORY = 2 * POINTS;
  private static final float[] WEIGHTS = lagrange();

  private final FirFilter filter;
  private final ObjIntConsumer<IqBuffer> next;
  private final IqBuffer filtered = new IqBuffer(HISTORY + CHUNK);
  private final IqBuffer output = new IqBuffer(HISTORY + CHUNK);

  /** Output m lies at first + m·step among the filter's samples. */
  private final double first;

  private final double step;
  private long taken;
  private long made;

  /** Makes a filter that hands {@code next} a buffer and how many samples are in it. */
  MatchedFilter(double samplesPerSymbol, double rolloff, ObjIntConsumer<IqBuffer> next) {
    int decimation = (int) (samplesPerSymbol / 2);
    float[] taps = Taps.rootRaisedCosine(samplesPerSymbol, rolloff, Waveforms.PULSE_SPAN_SYMBOLS);
    this.next = next;
    filter = new FirFilter(taps, decimation);
    step = samplesPerSymbol / 2 / decimation;
    first = (taps.length - 1) / 2.0 / decimation - DELAY * step;
  }

  void write(IqBuffer in, int offset, int count) {
    for (int done = 0; done < count; ) {
      int run = Math.min(count - done, filter.inputCount(CHUNK));
      if (step == 1) {
        int outputs = filter.process(in, offset + done, output, 0, run);
        made += outputs;
        next.accept(output, outputs);
      } else {
        interpolate(filter.process(in, offset + done, filtered, HISTORY, run));
      }
      done += run;
    }
  }

  /** Feeds silence until all input, and at least this many samples more, have come out. */
  void end(int samples) {
    IqBuffer silence = new IqBuffer(CHUNK);
    for (long until = made + DELAY + samples; made < until; ) {
      write(silence, 0, CHUNK);
    }
  }

  private void interpolate(int count) {
    double start = first + HISTORY - (POINTS / 2.0 - 1) + 0.5 / PHASES;
    int outputs = 0;
    for (double index = (double) made; ; index++, outputs++) {
      long place = (long) ((start + index * step) * PHASES);
      int at = (int) ((place >> PHASE_BITS) - taken);
      if (at + POINTS > HISTORY + count) {
        break;
      }
      int row = ((int) place & (PHASES - 1)) * POINTS;
      output.i()[outputs] = weighted(filtered.i(), at, row);
      output.q()[outputs] = weighted(filtered.q(), at, row);
    }
    filtered.copyTo(count, filtered, 0, HISTORY);
    taken += count;
    made += outputs;
    next.accept(output, outputs);
  }

  private static float weighted(float[] x, int at, int row) {
    return (WEIGHTS[row] * x[at] + WEIGHTS[row + 1] * x[at + 1])
        + (WEIGHTS[row + 2] * x[at + 2] + WEIGHTS[row + 3] * x[at + 3])
        + (WEIGHTS[row + 4] * x[at + 4] + WEIGHTS[row + 5] * x[at + 5]);
  }

  /** Returns the weights of the points for each place between the middle two. */
  private static float[] lagrange() {
    float[] weights = new float[PHASES * POINTS];
    for (int n = 0; n < weights.length; n++) {
      int phase = n / POINTS;
      int point = n % POINTS;
      double place = POINTS / 2.0 - 1 + (double) phase / PHASES;
      double weight = 1;
      for (int other = 0; other < POINTS; other++) {
        weight *= other == point ? 1 : (place - other) / (point - other);
      }
      weights[n] = (float) weight;
    }
    return weights;
  }
}
