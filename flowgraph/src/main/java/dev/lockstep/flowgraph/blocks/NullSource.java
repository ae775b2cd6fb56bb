package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;

/**
 * Makes zeros without end: y[n] = 0. Port: {@code out}.
 *
 * <p>{@code graph.from(new NullSource<>(StreamType.COMPLEX, 2e6))}
 *
 * @param <B> the stream's buffer
 */
public final class NullSource<B> implements Source<B> {
  private final Output<B> out;

  /** Takes the sample rate, above 0. */
  public NullSource(StreamType<B> type, double sampleRateHz) {
    out = new Output<>("out", type).sampleRate(sampleRateHz);
  }

  @Override
  public Output<B> out() {
    return out;
  }

  @Override
  public Status work() {
    out.type().clear(out.buffer(), out.offset(), out.space());
    out.produce(out.space());
    return Status.OK;
  }
}
