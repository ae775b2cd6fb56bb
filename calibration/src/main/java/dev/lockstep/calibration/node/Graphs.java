package dev.lockstep.calibration.node;

import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.FlowgraphException;
import dev.lockstep.sdrdriver.radio.RadioException;
import java.io.UncheckedIOException;

/** Steps a node's graph. */
final class Graphs {
  private Graphs() {}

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
