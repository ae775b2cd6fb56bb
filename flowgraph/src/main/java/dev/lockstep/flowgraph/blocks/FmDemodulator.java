package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;

/**
 * Gives the instantaneous frequency over the deviation: y[n] = arg(x[n]·conj x[n − 1])·rate /
 * (2π·deviation). Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new FmDemodulator(75e3))}
 */
public final class FmDemodulator extends SyncBlock<IqBuffer, float[]> {
  private static final int CHUNK = 1024;

  private final double deviationHz;
  private final IqBuffer turns = new IqBuffer(CHUNK);

  /** Takes the frequency offset that gives an output of 1, above 0. */
  public FmDemodulator(double deviationHz) {
    super(StreamType.COMPLEX, StreamType.REAL);
    this.deviationHz = SettingChecks.positive("the deviation", deviationHz);
    in().history(1);
  }

  @Override
  public void prepare() {
    SettingChecks.perSample("the deviation", deviationHz, in().sampleRate(), 1);
  }

  @Override
  protected void process(IqBuffer x, int from, float[] y, int to, int count) {
    for (int done = 0; done < count; done += CHUNK) {
      int run = Math.min(CHUNK, count - done);
      x.copyTo(from + done - 1, turns, 0, run);
      Samples.scale(turns.q(), 0, -1, turns.q(), 0, run);
      Samples.multiply(x, from + done, turns, 0, turns, 0, run);
      Samples.angle(turns, 0, y, to + done, run);
    }
    Samples.scale(y, to, in().sampleRate() / (2 * Math.PI * deviationHz), y, to, count);
  }
}
