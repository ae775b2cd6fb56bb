package dev.lockstep.flowgraph;

import dev.lockstep.flowgraph.Block.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;

/** A block inside a graph: it opens the ports' windows, calls the block and judges the result. */
final class BlockNode {
  private static final Output<?>[] NO_OUTPUTS = {};

  final Block block;
  final Input<?>[] inputs;
  final Output<?>[] outputs;
  private final Control[] controls;
  String name;

  /** Where the block was declared, such as a file and a line; or empty. */
  private String origin;

  /** Whether the last call moved anything. */
  boolean moved;

  /** Whether the last call was held up by the outside world and by no port. */
  boolean waiting;

  boolean finished;
  private boolean closed;

  /** Whether samples begin here, so that a stop begins here too. */
  boolean root;

  /** Whether the block runs for its own sake, and not to feed a sink. */
  boolean terminal;

  /** Blocks on a common cycle have the same number, and stay on one thread. */
  int component;

  int thread;
  long busyNanos;

  /** Scratch for walks over the graph. */
  boolean marked;

  BlockNode(String name, String origin, Block block) {
    this.name = name;
    this.origin = origin;
    this.block = block;
    inputs = block.inputs().toArray(new Input<?>[0]);
    outputs = block.outputs().toArray(NO_OUTPUTS);
    controls = block.controls().toArray(new Control[0]);
    List<Port<?>> ports = new ArrayList<>(List.of(inputs));
    ports.addAll(List.of(outputs));
    for (Port<?> port : ports) {
      if (port.node != null) {
        throw new BadInputException(name + ": the block is already in a graph; make a new one");
      }
      port.node = this;
    }
  }

  /** Names the block as a part of {@code outer}. A junction has no name but its composite's. */
  void moveInto(String outer, String outerOrigin) {
    name = name.isEmpty() ? outer : outer + "/" + name;
    origin = origin.isEmpty() ? outerOrigin : origin;
  }

  /** Returns what an error about this block starts with. */
  private String label() {
    return origin.isEmpty() ? name : origin + ": " + name;
  }

  static String kindOf(Block block) {
    return block.getClass().isAnonymousClass() ? "Block" : block.getClass().getSimpleName();
  }

  /** Returns the blocks that read this one's outputs. */
  List<BlockNode> successors() {
    List<BlockNode> successors = new ArrayList<>();
    for (Output<?> output : outputs) {
      output.readers.forEach(reader -> successors.add(reader.owner()));
    }
    return successors;
  }

  /** Returns the items consumed on the first input, or produced on a source's first output. */
  long items() {
    return inputs.length > 0 ? inputs[0].position : outputs.length > 0 ? outputs[0].position : 0;
  }

  void prepare() {
    try {
      block.prepare();
    } catch (IOException | RuntimeException | LinkageError e) {
      throw failure(e);
    }
    for (Input<?> input : inputs) {
      for (Output<?> output : input.anyRate ? NO_OUTPUTS : outputs) {
        output.inherit(input);
      }
    }
  }

  void start() {
    try {
      block.start();
    } catch (IOException | RuntimeException | LinkageError e) {
      throw failure(e);
    }
  }

  /** Gives the block one turn and returns whether anything changed. */
  boolean visit(BufferPool pool) {
    if (finished) {
      return false;
    }
    try {
      moved = work(pool);
      release(pool);
    } catch (IOException
        | RuntimeException
        | LinkageError
        | AssertionError
        | StackOverflowError e) {
      throw failure(e);
    }
    return moved;
  }

  private void release(BufferPool pool) {
    for (Output<?> output : outputs) {
      output.stream().release(pool);
    }
    for (Input<?> input : inputs) {
      if (input.source != null) {
        input.source.stream().release(pool);
      }
    }
  }

  private boolean work(BufferPool pool) throws IOException {
    long before = 0;
    for (Input<?> input : inputs) {
      input.open();
      before += input.position;
    }
    boolean roomy = true;
    for (Output<?> output : outputs) {
      output.stream().openForWriting(pool);
      roomy &= output.window == output.stream().fullWindow();
      before += output.position;
    }
    if (controls.length > 0) {
      applyControls();
    }
    for (Input<?> input : inputs) {
      long end = input.position + input.window;
      input.tags.open(input.position, end, input.anyRate ? NO_OUTPUTS : outputs);
    }

    Status status = block.work();

    long after = 0;
    for (Input<?> input : inputs) {
      after += input.position;
    }
    for (Output<?> output : outputs) {
      output.publish();
      after += output.position;
    }
    waiting = false;
    if (status == Status.DONE) {
      complete();
      return true;
    }
    return after != before || explainIdleCall(status, roomy);
  }

  /** Runs after the windows open, so a change queued ahead of its samples is always seen. */
  private void applyControls() {
    Port<?> clock = inputs.length > 0 ? inputs[0] : outputs[0];
    for (Control control : controls) {
      clock.clip(control.applyDue(clock.position) - clock.position);
    }
  }

  /** Notes what held the block up, or ends it, and returns whether anything changed. */
  private boolean explainIdleCall(Status status, boolean roomy) throws IOException {
    boolean turned = false;
    boolean blocked = false;
    boolean exhausted = false;
    boolean allEnded = inputs.length > 0;
    boolean hasMainInput = false;
    boolean mainEnded = true;
    for (Input<?> input : inputs) {
      turned |= input.turnPage();
      input.blocked = !input.optional && input.window < input.required;
      blocked |= input.blocked;
      exhausted |= input.blocked && input.ended;
      allEnded &= input.ended;
      hasMainInput |= !input.optional;
      mainEnded &= input.optional || input.ended;
    }
    exhausted |= status == Status.OK && (hasMainInput ? mainEnded : allEnded);
    if (exhausted && roomy && !turned) {
      complete();
      return true;
    }
    for (Output<?> output : outputs) {
      // A block ends only after it has declined a full window, so that no tail is lost.
      output.blocked = output.window < (exhausted ? output.stream().fullWindow() : output.required);
      blocked |= output.blocked;
    }
    waiting = status == Status.WAITING && !blocked;
    return turned;
  }

  /** Ends the block cleanly. */
  void finish() {
    try {
      complete();
    } catch (IOException | RuntimeException | LinkageError e) {
      throw failure(e);
    }
  }

  private void complete() throws IOException {
    if (finished) {
      return;
    }
    finished = true;
    block.finish();
    closed = true;
    block.close();
    for (Input<?> input : inputs) {
      input.page = StreamBuffer.DETACHED;
    }
    for (Output<?> output : outputs) {
      output.stream().end();
    }
  }

  void close() {
    if (!closed) {
      closed = true;
      try {
        block.close();
      } catch (IOException | RuntimeException | LinkageError e) {
        throw failure(e);
      }
    }
  }

  BadInputException refusal(String problem) {
    return new BadInputException(label() + ": " + problem);
  }

  private RuntimeException failure(Throwable cause) {
    Throwable reason =
        cause instanceof UncheckedIOException && cause.getCause() != null
            ? cause.getCause()
            : cause;
    // Some messages, such as a bare path or class name, mean nothing without the exception's name.
    boolean bare =
        reason.getMessage() == null
            || reason instanceof Error
            || (reason instanceof FileSystemException file && file.getReason() == null);
    String message = label() + ": " + (bare ? reason : reason.getMessage());
    return cause instanceof BadInputException
        ? new BadInputException(message, cause)
        : new FlowgraphException(message, cause);
  }
}
