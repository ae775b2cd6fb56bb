package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;

/**
 * Takes the phase: y[n] = arg x[n], from −π to π. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new Angle())}
 */
public final class Angle extends SyncBlock<IqBuffer, float[]> {
  /** Makes the block. */
  public Angle() {
    super(StreamType.COMPLEX, StreamType.REAL);
  }

  @Override
  protected void process(IqBuffer x, int from, float[] y, int to, int count) {
    Samples.angle(x, from, y, to, count);
  }
}
