package dev.lockstep.flowgraph;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Blocks joined by streams. Wire it on one thread, then {@link #run} it once or {@link #step} it.
 *
 * <pre>{@code
 * try (Flowgraph graph = new Flowgraph()) {
 *   graph.from(source).through(new FrequencyShift(-1e6)).to(sink);
 *   graph.run();
 * }
 * }</pre>
 *
 * <p>When a block fails, every block is closed and the exception names it: a {@link
 * BadInputException} if the block threw one, and otherwise a {@link FlowgraphException}.
 */
public final class Flowgraph implements AutoCloseable {
  static final int DEFAULT_CHUNK = 32_768;

  /** A graph of many blocks has smaller chunks, so that one for each block adds up to this. */
  private static final int ALL_CHUNKS = 1 << 21;

  private static final int MAX_CHUNK = 1 << 20;
  private static final int MAX_THREADS = 256;

  private static final String SEALED = "a graph cannot change once it is checked, run or closed";

  private final Wiring wiring = new Wiring();
  private final List<BlockNode> nodes = wiring.nodes;
  private final ReentrantLock running = new ReentrantLock();

  /** Tests lower this, so that slow graphs reach the ping-pong schedule too. */
  double pingPongFromRate = PingPongSchedule.FROM_RATE;

  private int chunk;
  private int threads;
  private @Nullable List<BlockNode> order;
  private @Nullable Scheduler scheduler;
  private volatile boolean stopping;
  private volatile boolean closing;
  private volatile boolean done;

  /** Makes an empty graph. */
  public Flowgraph() {}

  /** Adds a block, named after its class, unless it is here already. */
  public <T extends Block> T add(T block) {
    return wiring.add(block);
  }

  /**
   * Adds a block under the name that errors and statistics will use. The graph will close it. A
   * {@link Composite} is replaced by its parts, named {@code name/part}.
   */
  public <T extends Block> T add(String name, T block) {
    return add(name, block, "");
  }

  /** Adds a block whose errors start with its {@code origin}, such as a file and a line. */
  public <T extends Block> T add(String name, T block, String origin) {
    return wiring.add(name, block, origin);
  }

  /** Adds {@code block} and starts a chain at its output. */
  public <B> Chain<B> from(Source<B> block) {
    return from(add(block).out());
  }

  /** Starts a chain at one output of a block that is, or will be, in the graph. */
  public <B> Chain<B> from(Output<B> output) {
    return new Chain<>(wiring, null, output);
  }

  /**
   * Makes {@link #run} share the blocks among {@code count} threads. Without this it measures the
   * blocks and uses as many cores as pay. One thread makes the very same calls in every run.
   */
  public Flowgraph threads(int count) {
    threads = inRange("the number of threads", count, MAX_THREADS);
    return this;
  }

  /** Sets the most items that a block writes in one call. The default stays in the cache. */
  public Flowgraph chunkSize(int items) {
    chunk = inRange("the chunk size", items, MAX_CHUNK);
    return this;
  }

  private static int inRange(String what, int value, int most) {
    if (value < 1 || value > most) {
      throw new BadInputException(what + " is " + value + "; it must be from 1 to " + most);
    }
    return value;
  }

  /**
   * Checks the wiring and prepares the blocks, but starts none. Running does this too.
   *
   * @throws BadInputException for a loose port, unequal rates or a cycle with no delay
   */
  public void check() {
    prepared();
  }

  /**
   * Runs until every sink has had all its input, or until {@link #stop}. Interrupting the thread
   * acts as a stop.
   *
   * @throws FlowgraphException if a block fails or the graph is stuck
   */
  public void run() {
    advance(true);
  }

  /**
   * Runs on this thread until nothing can advance, and returns whether anything did. It never
   * sleeps, and allocates nothing once started. The first call starts the blocks. Some block must
   * pace the graph by {@linkplain Block.Status#WAITING waiting}, or this runs to the end.
   *
   * @throws FlowgraphException if a block fails or the graph is stuck
   */
  public boolean step() {
    return advance(false);
  }

  /** Returns whether the graph has ended, cleanly or not. Safe from any thread. */
  public boolean isDone() {
    return done;
  }

  /**
   * Asks for a clean end and returns at once. Safe from any thread. The running or next call of
   * {@link #run} or {@link #step} ends the sources, passes on what they have produced as far as it
   * can without waiting, and finishes every block.
   */
  public void stop() {
    stopping = true;
  }

  /** Returns what each block has done, in the order of adding. Exact once the graph is at rest. */
  public List<BlockStatistics> statistics() {
    List<BlockStatistics> statistics = new ArrayList<>();
    for (BlockNode node : nodes) {
      statistics.add(new BlockStatistics(node.name, node.items(), (double) node.busyNanos / 1e9));
    }
    return statistics;
  }

  /** Returns every link from an output to an input. The rates are known once it is checked. */
  public List<Connection> connections() {
    List<Connection> connections = new ArrayList<>();
    for (BlockNode node : nodes) {
      for (Output<?> out : node.outputs) {
        for (Input<?> in : out.readers) {
          connections.add(
              new Connection(
                  node.name, out.name(), in.owner().name, in.name(), out.type(), out.rateHz));
        }
      }
    }
    return connections;
  }

  /**
   * Starts to copy the next {@code count} items of a link's stream, in place of any earlier probe
   * on it. Safe from any thread once the graph is checked. The items themselves do not change.
   */
  public Probe<?> probe(Connection link, int count) {
    for (BlockNode node : nodes) {
      for (Output<?> output : node.outputs) {
        if (node.name.equals(link.fromBlock()) && output.name().equals(link.fromPort())) {
          return output.probe(inRange("the number of items", count, MAX_CHUNK));
        }
      }
    }
    throw new BadInputException(
        "the graph has no output " + link.fromBlock() + "." + link.fromPort());
  }

  /**
   * Closes every block that is still open, without finishing it. From another thread it abandons
   * the run, and returns when the blocks are closed.
   */
  @Override
  public void close() {
    closing = true;
    if (running.isHeldByCurrentThread()) {
      return; // A block called this. The run closes everything on its way out.
    }
    running.lock();
    try {
      RuntimeException failure = closeBlocks();
      if (failure != null) {
        throw failure;
      }
    } finally {
      running.unlock();
    }
  }

  private boolean advance(boolean toTheEnd) {
    boolean interrupted = false;
    running.lock();
    try {
      if (done) {
        if (toTheEnd) {
          throw new IllegalStateException("the graph has ended; build a new one to run again");
        }
        return false;
      }
      Scheduler started = scheduler == null ? start() : scheduler;
      boolean advanced = true;
      if (toTheEnd) {
        int cores = Runtime.getRuntime().availableProcessors();
        started.run(threads == 0 ? cores : threads, threads != 0, pingPongFromRate);
      } else {
        advanced = started.step();
      }
      // The flag is put aside, because it would close a file channel that has yet to be flushed.
      interrupted = Thread.interrupted();
      if (closing) {
        throw new FlowgraphException("the graph was closed while it ran");
      }
      if (stopping || interrupted) {
        started.drain();
      }
      done = started.done();
      return advanced;
    } catch (RuntimeException | Error failure) {
      RuntimeException another = closeBlocks();
      if (another != null) {
        failure.addSuppressed(another);
      }
      throw failure;
    } finally {
      running.unlock();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private List<BlockNode> prepared() {
    if (order == null) {
      wiring.flatten();
      order = Topology.prepare(nodes);
      wiring.seal(SEALED);
    }
    return order;
  }

  private Scheduler start() {
    List<BlockNode> sorted = prepared();
    int items =
        Math.min(DEFAULT_CHUNK, Integer.highestOneBit(ALL_CHUNKS / Math.max(1, sorted.size())));
    for (BlockNode node : sorted) {
      for (Output<?> output : node.outputs) {
        // Packed samples take up to eight bytes each, and a chunk of them should pass in one call.
        int usual = items * (output.type().equals(StreamType.BYTE) ? 8 : 1);
        output.allocate(chunk == 0 ? usual : chunk);
      }
    }
    for (int index = sorted.size() - 1; index >= 0; index--) {
      sorted.get(index).start();
    }
    scheduler =
        new Scheduler(sorted, () -> stopping || closing || Thread.currentThread().isInterrupted());
    return scheduler;
  }

  private @Nullable RuntimeException closeBlocks() {
    wiring.seal(SEALED);
    RuntimeException failure = wiring.closeBlocks();
    done = true;
    return failure;
  }
}
