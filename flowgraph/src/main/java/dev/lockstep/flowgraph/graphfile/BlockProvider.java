package dev.lockstep.flowgraph.graphfile;

import java.util.List;

/**
 * Offers block types to graph files. A jar names its providers, which need a public constructor
 * with no arguments, in {@code META-INF/services/dev.lockstep.flowgraph.graphfile.BlockProvider}.
 */
public interface BlockProvider {
  /** Returns the types, in the order that the block reference lists them. */
  List<BlockType> blockTypes();

  /** Returns the heading that the block reference puts over these types. */
  default String title() {
    return getClass().getSimpleName();
  }
}
