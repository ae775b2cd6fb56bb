package dev.lockstep.flowgraph;

/** A block failed or the graph is stuck. The message is one line that names the blocks. */
public final class FlowgraphException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  FlowgraphException(String message) {
    super(message);
  }

  FlowgraphException(String message, Throwable cause) {
    super(message, cause);
  }
}
