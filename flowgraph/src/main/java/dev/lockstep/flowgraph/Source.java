package dev.lockstep.flowgraph;

import java.util.List;

/**
 * A block with one main output.
 *
 * @param <B> the output's buffer, as in {@link StreamType}
 */
public interface Source<B> extends Block {
  /** Returns the main output, the same object each time. */
  Output<B> out();

  @Override
  default List<Output<?>> outputs() {
    return List.of(out());
  }
}
