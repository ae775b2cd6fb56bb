package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;

/**
 * Takes the power: y[n] = |x[n]|². Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new MagnitudeSquared())}
 */
public final class MagnitudeSquared extends SyncBlock<IqBuffer, float[]> {
  /** Makes the block. */
  public MagnitudeSquared() {
    super(StreamType.COMPLEX, StreamType.REAL);
  }

  @Override
  protected void process(IqBuffer x, int from, float[] y, int to, int count) {
    Samples.magnitudeSquared(x, from, y, to, count);
  }
}
