package dev.lockstep.flowgraph;

import java.util.List;

/**
 * A block with one main input.
 *
 * @param <B> the input's buffer, as in {@link StreamType}
 */
public interface Sink<B> extends Block {
  /** Returns the main input, the same object each time. */
  Input<B> in();

  @Override
  default List<Input<?>> inputs() {
    return List.of(in());
  }
}
