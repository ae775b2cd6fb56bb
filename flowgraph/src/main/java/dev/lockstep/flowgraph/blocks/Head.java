package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.StreamType;

/**
 * Passes the first N items and ends: y[n] = x[n] for n &lt; N. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new Head<>(StreamType.COMPLEX, 8_000_000))}
 *
 * @param <B> the streams' buffer
 */
public final class Head<B> extends PassThroughBlock<B> {
  private final long samples;

  /** Takes N, 0 or more. */
  public Head(StreamType<B> type, long samples) {
    super(type);
    this.samples = checkedCount(samples);
  }

  @Override
  public Status work() {
    pass(samples - out.position());
    return out.position() == samples ? Status.DONE : Status.OK;
  }
}
