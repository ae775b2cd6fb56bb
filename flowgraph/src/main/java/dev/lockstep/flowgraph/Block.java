package dev.lockstep.flowgraph;

import java.io.IOException;
import java.util.List;

/**
 * One step of a {@link Flowgraph}: it reads its inputs and writes its outputs.
 *
 * <p>Most blocks extend {@link SyncBlock} or implement {@link Source}, {@link Sink} or {@link
 * Processor}, whose port types the compiler checks. The graph calls {@link #prepare}, {@link
 * #start}, {@link #work} many times, {@link #finish} and {@link #close}, never two at once, so a
 * block needs no locks. A block serves one graph and one run.
 */
public interface Block {
  /** What a call of {@link #work} found. */
  enum Status {
    /** The block did what its ports allowed. If it moved nothing, it waits for one of them. */
    OK,
    /** The block waits on the outside world, such as a radio, a socket or a clock. No stall. */
    WAITING,
    /** The block will move nothing more. Its outputs end after what it has produced. */
    DONE
  }

  /** Returns the input ports. The first one counts the samples for the block's controls. */
  default List<Input<?>> inputs() {
    return List.of();
  }

  /** Returns the output ports. */
  default List<Output<?>> outputs() {
    return List.of();
  }

  /** Returns the values that may change at an exact sample while the graph runs. */
  default List<Control> controls() {
    return List.of();
  }

  /**
   * Fits the block to its inputs' sample rates, which are known from here on. This is the last
   * chance to declare history, delays and output rates. It must change nothing outside the block,
   * because a graph may be checked and never run.
   */
  default void prepare() throws IOException {}

  /** Opens files, sockets and radios. Sinks start before the blocks that feed them. */
  default void start() throws IOException {}

  /**
   * Moves as many items as the ports allow, which may be none, and returns without blocking.
   *
   * <p>A block need not watch for the end of its input. It ends by itself once a call moves nothing
   * although there is room for output and an input has {@linkplain Input#ended ended}. It also ends
   * once nothing downstream wants its output.
   */
  Status work() throws IOException;

  /**
   * Marks a clean end: flush and commit here. It is not called after a failure, so a sink that is
   * closed without it should discard what it wrote.
   */
  default void finish() throws IOException {}

  /** Releases what the block holds. Called once on every way out, even if it never started. */
  default void close() throws IOException {}
}
