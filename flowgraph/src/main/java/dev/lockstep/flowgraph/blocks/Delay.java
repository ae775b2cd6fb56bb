package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.StreamType;

/**
 * Puts N zeros (nulls, for objects) before a stream: y[n] = x[n − N]. The stream gets N items
 * longer. This is the stated delay that a cycle needs. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new Delay<>(StreamType.REAL, 1))}
 *
 * @param <B> the streams' buffer
 */
public final class Delay<B> extends PassThroughBlock<B> {
  private final long samples;

  /** Takes N, 0 or more. */
  public Delay(StreamType<B> type, long samples) {
    super(type);
    this.samples = checkedCount(samples);
    out.delay(samples);
  }

  @Override
  public Status work() {
    if (out.position() < samples) {
      int zeros = (int) Math.min(out.space(), samples - out.position());
      out.type().clear(out.buffer(), out.offset(), zeros);
      out.produce(zeros);
    }
    pass(Long.MAX_VALUE);
    return Status.OK;
  }
}
