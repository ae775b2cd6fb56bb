package dev.lockstep.flowgraph.graphfile;

import java.util.List;

/**
 * Offers block types to graph files. A jar names its providers, which need a public constructor
 * with no arguments, in {@code META-INF/services/dev.lockstep.flowgraph.graphfile.BlockProvider}.
 */
public interface BlockProvider {
  /** Returns the types, in the order that the block reference lists them. */
  List<BlockType> blockTypes();

  /**
   * Returns whether another provider's type of the same name replaces one of these. Types that a
   * later release adds say so, so that no plugin breaks on a name that it had first.
   */
  default boolean givesWay() {
    return false;
  }

  /** Returns the heading that the block reference puts over these types. */
  default String title() {
    return getClass().getSimpleName();
  }
}
