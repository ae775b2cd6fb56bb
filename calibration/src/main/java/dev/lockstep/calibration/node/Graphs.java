package dev.lockstep.calibration.node;

import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.FlowgraphException;
import dev.lockstep.sdrdriver.radio.RadioException;
import java.io.UncheckedIOException;

/** Makes and steps a node's graph. */
final class Graphs {
  /** A transmitter's segment, so that it stays in the nearest cache from block to block. */
  private static final int CHUNK = 2048;

  private Graphs() {}

  static Flowgraph create() {
    return new Flowgraph().chunkSize(CHUNK);
  }

  /**
   * A node's blocks mean nothing to the user, so a radio's or a file's failure is told as it is.
   */
  static boolean step(Flowgraph graph) {
    try {
      return graph.step();
    } catch (FlowgraphException failure) {
      if (failure.getCause() instanceof RadioException lost) {
        throw lost;
      }
      if (failure.getCause() instanceof UncheckedIOException unwritten) {
        throw unwritten;
      }
      throw failure;
    }
  }
}
