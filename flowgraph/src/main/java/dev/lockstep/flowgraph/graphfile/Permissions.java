package dev.lockstep.flowgraph.graphfile;

import java.util.function.Consumer;

/**
 * What the person who runs a graph file allows. The file itself can grant none of it.
 *
 * @param force whether a sink may replace a file that exists
 * @param transmit whether a real radio may transmit
 * @param warnings where one-line warnings go, from any thread
 */
public record Permissions(boolean force, boolean transmit, Consumer<String> warnings) {
  /** Replaces no file, transmits on no real radio and warns on standard error. */
  public static final Permissions NONE = new Permissions(false, false, System.err::println);
}
