package dev.lockstep.calibration.message;

import dev.lockstep.calibration.internal.SampleQueue;
import dev.lockstep.calibration.internal.UserGraph;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import dev.lockstep.flowgraph.graphfile.Permissions;
import java.nio.file.Path;

/**
 * Runs a source graph a little ahead of the transmitters, and lets each read its samples by index.
 *
 * <p>A live source, such as a socket or a pipe, that runs dry gets zeros put in, and goes on after
 * them. Any other keeps its place, so that hosts stay in step. Simulated air waits for the source
 * first, as radios cannot.
 */
final class GraphFeed implements Waveform, AutoCloseable {
  private static final double QUEUE_SECONDS = 3;

  /** Zeros come in runs this long, so that a source that is only just late gains some lead. */
  private static final double GAP_SECONDS = 0.05;

  private static final int POLL_MILLIS = 10;

  /** Simulated air waits this many polls for a live source, and ten times that for any other. */
  private static final int PATIENCE_POLLS = 100;

  private final GraphFile file;
  private final Path path;
  private final Permissions permissions;
  private final boolean live;
  private final boolean mayWait;
  private final double rateHz;
  private final SampleQueue queue;
  private Inlet inlet = new Inlet();
  private UserGraph graph;
  private long furthest;
  private boolean dry;
  private volatile long length = -1;
  private volatile boolean ranDry;

  /** Builds the graph, but starts nothing. */
  GraphFeed(GraphFile file, Path path, Permissions permissions, boolean live, boolean mayWait) {
    this.file = file;
    this.path = path;
    this.permissions = permissions;
    this.live = live;
    this.mayWait = mayWait;
    graph = UserGraph.feeding(file, path, permissions, inlet);
    rateHz = inlet.in.sampleRate();
    queue = new SampleQueue(QUEUE_SECONDS, rateHz);
  }

  double rateHz() {
    return rateHz;
  }

  /** Returns the number of samples, once the source has ended, and -1 until then. */
  long length() {
    return length;
  }

  /**
   * Starts the graph, and returns up to {@code seconds} of its first samples if they come in time.
   */
  synchronized IqBuffer start(double seconds, double patienceSeconds) {
    graph.start();
    int wanted = (int) Math.min(queue.capacity() / 2.0, Math.ceil(seconds * rateHz));
    await(wanted, (int) (1e3 * patienceSeconds / POLL_MILLIS));
    IqBuffer first = new IqBuffer((int) Math.min(wanted, queue.written()));
    queue.copy(0, first, 0, first.length());
    return first;
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    if (needsRewind(start)) {
      rewind();
    }
    synchronized (this) {
      long end = start + count;
      furthest = Math.max(furthest, end);
      if (end > queue.written() && length < 0) {
        supply(end);
      }
      queue.copy(start, out, offset, count);
    }
  }

  private synchronized boolean needsRewind(long start) {
    return !live && Math.max(0, start) < queue.written() - queue.capacity();
  }

  /** Another receiver wants the message from its start. */
  private void rewind() {
    graph.close();
    synchronized (this) {
      queue.reset();
      furthest = 0;
      length = -1;
      inlet = new Inlet();
      graph = UserGraph.feeding(file, path, permissions, inlet);
      graph.start();
    }
  }

  private void supply(long end) {
    // Once it is dry, simulated air keeps to the pace at which the samples should have come.
    int polls =
        dry ? (int) (1e3 * GAP_SECONDS / POLL_MILLIS) : live ? PATIENCE_POLLS : 10 * PATIENCE_POLLS;
    await(end, mayWait ? polls : 0);
    if (end <= queue.written() || length >= 0) {
      return;
    }
    if (!ranDry) {
      ranDry = true;
      permissions
          .warnings()
          .accept(
              path
                  + " ran dry, so zeros were sent in place of its samples; make its source keep up");
    }
    if (live) {
      dry = true;
      queue.add(
          null,
          0,
          (int)
              (end
                  - queue.written()
                  + Math.round(Math.min(GAP_SECONDS * rateHz, queue.capacity() / 4.0))));
    }
  }

  /** Waits until there are so many samples, or none has come for so many polls. */
  private void await(long end, int polls) {
    try {
      for (int idle = 0;
          !graph.hasEnded() && queue.written() < end && length < 0 && idle < polls;
          idle++) {
        long before = queue.written();
        wait(POLL_MILLIS);
        idle = queue.written() > before ? -1 : idle;
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Takes what there is room for. A quarter of the queue stays behind the furthest reader. */
  private synchronized int offer(IqBuffer samples, int offset, int count, boolean last) {
    int taken =
        (int) Math.max(0, Math.min(count, furthest + queue.capacity() * 3L / 4 - queue.written()));
    queue.add(samples, offset, taken);
    dry &= taken == 0;
    if (last && taken == count) {
      length = queue.written();
    }
    if (taken > 0 || length >= 0) {
      notifyAll();
    }
    return taken;
  }

  @Override
  public void close() {
    // Only a source that was read from has sinks of its own worth keeping.
    if (furthest > 0) {
      graph.stop();
    }
    graph.close();
  }

  /** The end of the user's graph. */
  private final class Inlet implements Sink<IqBuffer> {
    private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);

    @Override
    public Input<IqBuffer> in() {
      return in;
    }

    @Override
    public void prepare() {
      if (!in.hasSampleRate()) {
        throw new BadInputException(path + " does not say its sample rate; give its source one");
      }
    }

    @Override
    public Status work() {
      in.consume(offer(in.buffer(), in.offset(), in.available(), in.ended()));
      return in.available() > 0 ? Status.WAITING : Status.OK;
    }
  }
}
