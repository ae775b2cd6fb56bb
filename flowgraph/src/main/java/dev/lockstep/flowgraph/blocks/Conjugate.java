package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;

/**
 * Mirrors the spectrum: y[n] = conj x[n]. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new Conjugate())}
 */
public final class Conjugate extends SyncBlock<IqBuffer, IqBuffer> {
  /** Makes the block. */
  public Conjugate() {
    super(StreamType.COMPLEX, StreamType.COMPLEX);
  }

  @Override
  protected void process(IqBuffer x, int from, IqBuffer y, int to, int count) {
    System.arraycopy(x.i(), from, y.i(), to, count);
    Samples.scale(x.q(), from, -1, y.q(), to, count);
  }
}
