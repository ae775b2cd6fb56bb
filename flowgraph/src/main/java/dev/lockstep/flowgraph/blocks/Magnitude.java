package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;

/**
 * Takes the envelope: y[n] = |x[n]|. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new Magnitude())}
 */
public final class Magnitude extends SyncBlock<IqBuffer, float[]> {
  /** Makes the block. */
  public Magnitude() {
    super(StreamType.COMPLEX, StreamType.REAL);
  }

  @Override
  protected void process(IqBuffer x, int from, float[] y, int to, int count) {
    Samples.magnitude(x, from, y, to, count);
  }
}
