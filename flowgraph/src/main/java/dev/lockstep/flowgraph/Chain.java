package dev.lockstep.flowgraph;

import org.jspecify.annotations.Nullable;

/**
 * A stream in a graph or a composite that is being wired. Use one twice to fan out.
 *
 * @param <B> the stream's buffer, as in {@link StreamType}
 */
public final class Chain<B> {
  private final Wiring wiring;
  private final @Nullable Composite composite;
  private final Output<B> end;

  Chain(Wiring wiring, @Nullable Composite composite, Output<B> end) {
    this.wiring = wiring;
    this.composite = composite;
    this.end = end;
  }

  /** Adds {@code block}, feeds it this stream and returns its output. */
  public <O> Chain<O> through(Processor<B, O> block) {
    to(block);
    return new Chain<>(wiring, composite, block.out());
  }

  /** Adds {@code block} and feeds it this stream. */
  public void to(Sink<B> block) {
    to(wiring.add(block).in());
  }

  /** Feeds this stream to one input of a block that is, or will be, in the graph. */
  public void to(Input<B> input) {
    wiring.connect(end, input);
  }

  /** Makes a new {@code port} the next output of the {@link Composite} that this stream is in. */
  public void to(Output<B> port) {
    if (composite == null) {
      throw new IllegalStateException("only a composite has outputs; end a graph with a sink");
    }
    composite.export(end, port);
  }
}
