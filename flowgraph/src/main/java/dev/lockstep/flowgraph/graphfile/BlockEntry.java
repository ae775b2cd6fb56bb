package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.settings.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A block that a file declares.
 *
 * @param feeds the links that end at it
 * @param inner what the file of a {@code graph} block declares
 */
record BlockEntry(
    String name, BlockType type, Setting settings, List<Link> feeds, @Nullable Declarations inner) {
  /** Returns whether the block's {@code path} is a place that it writes to. */
  boolean writesPath() {
    return inner == null
        && type.outputs().isEmpty()
        && type.parameters().stream().anyMatch(parameter -> parameter.name().equals("path"))
        && settings.get("path").isPresent();
  }
}
