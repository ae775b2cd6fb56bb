package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.StreamType;
import java.util.Arrays;
import java.util.function.Function;

/** {@link Fir} by overlap-save FFT convolution. Segments are fixed, so chunking has no effect. */
final class FftFilter<B> extends BatchBlock<B, B> {
  private final Function<Input<?>, float[]> design;
  private final int decimation;
  private Fft fft = new Fft(1);
  private IqBuffer response = new IqBuffer(0);
  private IqBuffer segment = response;
  private IqBuffer product = response;
  private int history;
  private int filled;
  private int wait;

  FftFilter(StreamType<B> type, Function<Input<?>, float[]> design, int decimation) {
    super(type, type);
    this.design = design;
    this.decimation = decimation;
    out.ratio(1, decimation);
  }

  @Override
  public void prepare() {
    float[] taps = design.apply(in);
    int size = Math.max(256, 8 * Integer.highestOneBit(taps.length));
    fft = new Fft(size);
    response = new IqBuffer(Arrays.copyOf(taps, size), new float[size]);
    fft.forward(response, 0, response, 0);
    segment = new IqBuffer(size);
    product = new IqBuffer(size);
    history = taps.length - 1;
    filled = history;
    batch = out.type().allocate(size);
  }

  @Override
  int nextBatch() {
    int size = fft.length();
    int count = Math.min(in.available(), size - filled);
    Planes.copy(in.buffer(), in.offset(), segment, filled, count);
    in.consume(count);
    filled += count;
    if (filled < size && !(drained() && filled > history)) {
      return 0;
    }
    segment.clear(filled, size - filled);
    fft.forward(segment, 0, product, 0);
    Samples.multiply(product, 0, response, 0, product, 0, size);
    fft.inverse(product, 0, product, 0);
    int made = (filled - history - wait + decimation - 1) / decimation;
    for (int plane = 0; plane < Planes.count(out.type()); plane++) {
      float[] x = Planes.get(product, plane);
      float[] y = Planes.get(batch, plane);
      for (int n = 0; n < made; n++) {
        y[n] = x[history + wait + n * decimation];
      }
    }
    wait += made * decimation - (filled - history);
    segment.copyTo(filled - history, segment, 0, history);
    filled = history;
    return made;
  }
}
