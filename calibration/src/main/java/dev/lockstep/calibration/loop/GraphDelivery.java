package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.internal.SampleQueue;
import dev.lockstep.calibration.internal.UserGraph;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import dev.lockstep.flowgraph.graphfile.Permissions;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Hands the message to the user's graph, which runs on a thread of its own so that a slow sink
 * never holds up the feedback. Simulated air waits for it. Radios cannot, so there samples are
 * dropped.
 */
final class GraphDelivery implements Sink<IqBuffer> {
  private static final double QUEUE_SECONDS = 3;
  private static final int POLL_MILLIS = 10;

  /** A graph that takes nothing for this many polls is not waited for any more. */
  private static final int PATIENCE_POLLS = 1000;

  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);
  private final Path path;
  private final boolean mayWait;
  private final Consumer<String> warnings;
  private final SampleQueue queue;
  private final UserGraph graph;
  private final BooleanSupplier stopping;
  private long read;
  private boolean started;
  private boolean ended;
  private boolean stuck;
  private boolean warned;

  /** Builds and starts the graph, so that any refusal of its sinks comes before a radio starts. */
  GraphDelivery(
      Plan plan,
      Path path,
      Permissions permissions,
      Consumer<String> warnings,
      BooleanSupplier stopping) {
    this.path = path;
    this.warnings = warnings;
    this.stopping = stopping;
    mayWait = plan.experiment().isSimulated();
    double rateHz = plan.message().rateChange(plan.layout()).ownRateHz();
    queue = new SampleQueue(QUEUE_SECONDS, rateHz);
    Outlet outlet = new Outlet();
    outlet.out.sampleRate(rateHz).centerFrequency(plan.experiment().frequencyHz());
    graph = UserGraph.fedBy(GraphFile.load(path, List.of()), path, permissions, outlet);
    graph.start();
    await(() -> started);
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  @Override
  public synchronized Status work() {
    int count = Math.min(in.available(), queue.capacity());
    if (count > 0 && !graph.hasEnded()) {
      BooleanSupplier fits = () -> queue.written() + count - read <= queue.capacity();
      if (fits.getAsBoolean() || (mayWait && !stuck && await(fits))) {
        queue.add(in.buffer(), in.offset(), count);
        stuck = false;
      } else if (!graph.hasEnded() && !stopping.getAsBoolean()) {
        stuck = true;
        warnOfLoss();
      }
    }
    in.consume(count);
    return Status.OK;
  }

  /** Lets the graph take what is left and finish its files. It throws if the graph has failed. */
  void drain() {
    synchronized (this) {
      ended = true;
    }
    if (!await(() -> false) && !graph.hasEnded()) {
      graph.stop();
      if (unread() > 0) {
        warnOfLoss();
      }
    }
  }

  private synchronized long unread() {
    return queue.written() - read;
  }

  private void warnOfLoss() {
    if (!warned) {
      warned = true;
      warnings.accept(
          path
              + " did not keep up, so some of the message was dropped; check that its sink is being read");
    }
  }

  /** Waits for a condition, while the graph runs and makes progress. */
  private synchronized boolean await(BooleanSupplier condition) {
    try {
      for (int idle = 0;
          !condition.getAsBoolean() && !graph.hasEnded() && idle < PATIENCE_POLLS; ) {
        long before = read;
        wait(POLL_MILLIS);
        // After a request to stop, the patience is a tenth.
        idle = read > before ? 0 : idle + (stopping.getAsBoolean() ? 10 : 1);
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
    return condition.getAsBoolean();
  }

  /** Abandons the user's graph if it has not been drained. */
  void release() {
    graph.close();
  }

  private synchronized Status give(Output<IqBuffer> out) {
    started = true;
    int count = (int) Math.min(out.space(), queue.written() - read);
    queue.copy(read, out.buffer(), out.offset(), count);
    out.produce(count);
    read += count;
    if (count > 0) {
      notifyAll();
    }
    return read < queue.written() ? Status.OK : ended ? Status.DONE : Status.WAITING;
  }

  /** The start of the user's graph. */
  private final class Outlet implements Source<IqBuffer> {
    private final Output<IqBuffer> out = new Output<>("out", StreamType.COMPLEX);

    @Override
    public Output<IqBuffer> out() {
      return out;
    }

    @Override
    public Status work() {
      return give(out);
    }
  }
}
