package dev.lockstep.flowgraph;

/**
 * A stream in a graph that is being wired. Use one twice to fan out.
 *
 * @param <B> the stream's buffer, as in {@link StreamType}
 */
public final class Chain<B> {
  private final Flowgraph graph;
  private final Output<B> end;

  Chain(Flowgraph graph, Output<B> end) {
    this.graph = graph;
    this.end = end;
  }

  /** Adds {@code block}, feeds it this stream and returns its output. */
  public <O> Chain<O> through(Processor<B, O> block) {
    to(block);
    return graph.from(block);
  }

  /** Adds {@code block} and feeds it this stream. */
  public void to(Sink<B> block) {
    to(graph.add(block).in());
  }

  /** Feeds this stream to one input of a block that is, or will be, in the graph. */
  public void to(Input<B> input) {
    graph.connect(end, input);
  }
}
