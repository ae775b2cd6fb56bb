package dev.lockstep.calibration.data.internal;

import dev.lockstep.dsp.FirFilter;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Resampler;
import dev.lockstep.dsp.Taps;
import dev.lockstep.dsp.Waveforms;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Filters with the sender's pulse, and brings any sample rate to two samples a symbol. */
final class MatchedFilter {
  /** By how many of its own samples the output is late. */
  static final int DELAY = Waveforms.PULSE_SPAN_SYMBOLS;

  private static final int CHUNK = 2048;

  private final @Nullable Resampler resampler;
  private final FirFilter filter;
  private final ObjIntConsumer<IqBuffer> next;
  private final IqBuffer output = new IqBuffer(CHUNK);

  /** Makes a filter that hands {@code next} a buffer and how many samples are in it. */
  MatchedFilter(double samplesPerSymbol, double rolloff, ObjIntConsumer<IqBuffer> next) {
    boolean even = samplesPerSymbol % 2 == 0;
    int perSymbol = even ? (int) samplesPerSymbol : 2;
    this.next = next;
    resampler = even ? null : Resampler.arbitrary(samplesPerSymbol, 2);
    filter =
        new FirFilter(
            Taps.rootRaisedCosine(perSymbol, rolloff, Waveforms.PULSE_SPAN_SYMBOLS), perSymbol / 2);
  }

  void write(IqBuffer in, int offset, int count) {
    for (int done = 0; done < count; ) {
      if (resampler == null) {
        int run = Math.min(count - done, filter.inputCount(CHUNK));
        next.accept(output, filter.process(in, offset + done, output, 0, run));
        done += run;
      } else {
        done += resampler.write(in, offset + done, count - done);
        drain(resampler);
      }
    }
  }

  /** Passes on what the filters still hold, and then silence, at least this much of both. */
  void end(int samples) {
    if (resampler != null) {
      resampler.end();
      drain(resampler);
    }
    for (int left = samples + DELAY; left > 0; ) {
      output.clear(0, CHUNK);
      int count = filter.process(output, 0, output, 0, CHUNK);
      next.accept(output, count);
      left -= count;
    }
  }

  private void drain(Resampler from) {
    for (int count = from.read(output, 0, CHUNK); count > 0; count = from.read(output, 0, CHUNK)) {
      next.accept(output, filter.process(output, 0, output, 0, count));
    }
  }
}
