package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.StreamType;

/**
 * Discards a stream. Port: {@code in}.
 *
 * <p>{@code .to(new NullSink<>(StreamType.COMPLEX))}
 *
 * @param <B> the stream's buffer
 */
public final class NullSink<B> implements Sink<B> {
  private final Input<B> in;

  /** Takes what the stream carries. */
  public NullSink(StreamType<B> type) {
    in = new Input<>("in", type);
  }

  @Override
  public Input<B> in() {
    return in;
  }

  @Override
  public Status work() {
    in.consume(in.available());
    return Status.OK;
  }
}
