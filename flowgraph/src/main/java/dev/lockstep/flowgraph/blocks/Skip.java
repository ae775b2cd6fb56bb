package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.StreamType;

/**
 * Drops the first N items: y[n] = x[n + N]. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new Skip<>(StreamType.COMPLEX, 1000))}
 *
 * @param <B> the streams' buffer
 */
public final class Skip<B> extends PassThroughBlock<B> {
  private final long samples;

  /** Takes N, 0 or more. */
  public Skip(StreamType<B> type, long samples) {
    super(type);
    this.samples = checkedCount(samples);
    out.mapTags(sample -> sample - samples);
  }

  @Override
  public Status work() {
    if (in.position() < samples) {
      in.consume((int) Math.min(in.available(), samples - in.position()));
    }
    pass(Long.MAX_VALUE);
    return Status.OK;
  }
}
