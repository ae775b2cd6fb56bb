package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.data.DataReceiver;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.internal.Causes;
import dev.lockstep.calibration.internal.DataReceivers;
import dev.lockstep.calibration.internal.ScratchFolder;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.ClockReading;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverLink;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.calibration.node.TransmitterNode;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.graphfile.Permissions;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.Radios;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.recording.RecordingReader;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run of a plan. Opening checks the settings and claims the radios; nothing is sent before
 * {@link #run}.
 *
 * <pre>{@code
 * LoopResult result = ClosedLoop.simulate(Experiment.of("transmitters=8"));
 * }</pre>
 */
public final class ClosedLoop implements AutoCloseable {
  /** How long calibration alone goes on once all are in step, so that its figures settle. */
  private static final double SETTLE_SECONDS = 0.5;

  private final Plan plan;
  private final Driver driver;
  private final Role role;
  private @Nullable GraphDelivery graph;
  private @Nullable Sink<IqBuffer> sink;
  private @Nullable DataReceiver data;
  private @Nullable RunStatistics statistics;
  private double calibratedSeconds = Double.NaN;
  private double settleSeconds = SETTLE_SECONDS;
  private boolean complete;
  private volatile boolean stopping;

  private enum Role {
    ALL_NODES,
    RECEIVER,
    REPLAY
  }

  private ClosedLoop(Plan plan, Driver driver, Role role) {
    this.plan = plan;
    this.driver = driver;
    this.role = role;
  }

  /** Opens all of a plan's nodes in this process, on simulated air or on real radios. */
  public static ClosedLoop open(Plan plan, Radios.Permission permission) {
    Driver driver =
        plan.experiment().isSimulated() ? new AirDriver(plan) : new RadioDriver(plan, permission);
    return new ClosedLoop(plan, driver, Role.ALL_NODES);
  }

  /**
   * Opens the receiver alone, which waits for transmitters as long as the run lasts. Closing the
   * loop closes the radio.
   *
   * @param session a number that tells this start of the receiver from earlier ones
   */
  public static ClosedLoop receiver(Plan plan, Radio radio, ReceiverLink link, long session) {
    return new ClosedLoop(plan, new ReceiverDriver(plan, radio, link, session), Role.RECEIVER);
  }

  /** Opens the receiver over a run's recording. It makes that run's decisions again. */
  public static ClosedLoop replay(Plan plan, RecordingReader recording) {
    return new ClosedLoop(plan, new ReplayDriver(plan, recording), Role.REPLAY);
  }

  /** Runs an experiment on simulated air to its end. */
  public static LoopResult simulate(Experiment experiment) {
    try (Message message = Message.of(experiment);
        ClosedLoop loop = open(Plan.of(experiment, message), Radios.Permission.RECEIVE_ONLY)) {
      return loop.run(LoopObserver.NONE);
    }
  }

  /** Returns the plan. */
  public Plan plan() {
    return plan;
  }

  /**
   * Starts the experiment's {@code receiver.graph} now, with those permissions, if it has one.
   * Without this call it is started by {@link #run}, with none. A replay never starts it.
   */
  public ClosedLoop startGraph(Permissions permissions) {
    Optional<Path> path = plan.experiment().receiverGraph();
    if (graph == null && path.isPresent() && role != Role.REPLAY && plan.sendsMessage()) {
      graph = new GraphDelivery(plan, path.get(), permissions, this::warn, () -> stopping);
    }
    return this;
  }

  /**
   * Lets calibration alone go on for so long once all are in step, within the plan's duration. The
   * default is 0.5 s.
   */
  public ClosedLoop measureFor(double seconds) {
    settleSeconds = seconds;
    return this;
  }

  /** Gives the message, as received and at its own rate, to a block that must keep up with it. */
  public ClosedLoop deliverTo(Sink<IqBuffer> block) {
    sink = block;
    return this;
  }

  /**
   * Says where a {@code data} message is to arrive. Without this call it is checked and dropped.
   *
   * @return the receiver, which tells how far the file has come
   */
  public DataReceiver receiveData(Path file, boolean force) {
    data =
        role == Role.REPLAY
            ? DataReceivers.listening(plan, file, force)
            : DataReceivers.ordering(plan, file, force);
    return data;
  }

  /**
   * Runs, once, to the plan's end or until {@link #stop}. Every radio is stopped on every way out.
   *
   * @throws RadioException if the receiver or every transmitter is lost, or if none can be heard
   */
  public LoopResult run(LoopObserver observer) {
    if (statistics != null) {
      throw new IllegalStateException("a loop runs only once");
    }
    boolean sendsData =
        plan.sendsMessage() && plan.experiment().message() instanceof MessageSettings.Data;
    if (sendsData && data == null && role != Role.REPLAY) {
      try (ScratchFolder folder = ScratchFolder.create()) {
        receiveData(folder.path().resolve("received.bin"), false);
        return run(observer);
      }
    }
    startGraph(Permissions.NONE);
    RunStatistics kept = new RunStatistics(plan, driver.truth(), observer);
    statistics = kept;
    try {
      if (!stopping) {
        driver.run(new Supervision(kept, observer));
      }
    } finally {
      // Even after a failure, the user's graph keeps what it has been given.
      if (graph != null && kept.messageHasBegun()) {
        graph.drain();
      }
    }
    if (complete && plan.sendsMessage()) {
      if (plan.holdsMessage() && !sendsData && (kept.isMidMessage() || !kept.messageHasBegun())) {
        kept.warn("the run ended before its message did; leave out duration to send all of it");
      }
      kept.conclude();
    }
    return result();
  }

  /** Ends the run soon and cleanly. Safe from any thread. */
  public void stop() {
    stopping = true;
  }

  /**
   * Returns the result so far, also after a failure. Call it from the thread that runs the loop.
   */
  public LoopResult result() {
    return statisticsSoFar().result(complete);
  }

  /**
   * Returns whether there is a beam so far, and if not, why. Call it as you would {@link #result}.
   */
  public Verdict verdict() {
    return statisticsSoFar().verdict();
  }

  private RunStatistics statisticsSoFar() {
    return statistics != null
        ? statistics
        : new RunStatistics(plan, Truth.UNKNOWN, LoopObserver.NONE);
  }

  @Override
  public void close() {
    try (driver) {
      if (graph != null) {
        graph.release();
      }
    }
  }

  private void warn(String text) {
    Objects.requireNonNull(statistics).warn(text);
  }

  private final class Supervision implements Driver.Supervisor {
    private final RunStatistics kept;
    private final LoopObserver observer;
    private final Queue<ClockReading> clocks = new ConcurrentLinkedQueue<>();
    private @Nullable ReceiveStream radio;

    Supervision(RunStatistics kept, LoopObserver observer) {
      this.kept = kept;
      this.observer = observer;
    }

    @Override
    public void watch(TransmitterNode node) {
      if (!plan.sendsMessage()) {
        node.watchClock(clocks::add);
      }
    }

    @Override
    public ReceiverNode receiver(ReceiveStream stream, ReceiverLink link, long session) {
      radio = stream;
      ReceiverNode node = new ReceiverNode(plan, session, stream, link, kept);
      Stream.of(graph, sink).filter(Objects::nonNull).forEach(node::deliverTo);
      if (data != null) {
        node.receiveData(data);
      }
      return node;
    }

    @Override
    public void behind(boolean behind) {
      kept.setBehind(behind);
    }

    @Override
    public void warn(String text) {
      kept.warn(text);
    }

    @Override
    public boolean goesOn(ReceiverNode node) {
      if (radio != null && !plan.sendsMessage()) {
        observer.receiver(radio.gainDb(), radio.shortfalls());
        for (ClockReading each = clocks.poll(); each != null; each = clocks.poll()) {
          observer.clock(each);
        }
      }
      double timeout = plan.experiment().calibration().timeoutSeconds();
      if ((node.isDone() || kept.seconds() > timeout)
          && role == Role.ALL_NODES
          && plan.calibrates()
          && !kept.anyHeard()) {
        boolean ownCrystals = plan.experiment().clock() == Experiment.Clock.INDEPENDENT;
        throw new RadioException(
            "no transmitter can be heard; "
                + Causes.remedyForUnheard(ownCrystals)
                + ", or raise duration and calibration.timeout");
      }
      // A run with no duration would otherwise wait for ever for the end of its message.
      boolean abandoned =
          (role == Role.ALL_NODES || kept.anyHeard()) && kept.secondsWithoutBeam() > 2 * timeout;
      if (plan.experiment().endsWithMessage() && role != Role.REPLAY && abandoned) {
        throw new RadioException(
            "no transmitter has been in step for twice calibration.timeout; "
                + Causes.remedyForUnheard(false));
      }
      if (node.isCalibrated() && Double.isNaN(calibratedSeconds)) {
        calibratedSeconds = kept.seconds();
        observer.calibrated();
      }
      double settled = calibratedSeconds + settleSeconds + plan.latencySeconds();
      complete = node.isDone() || (!plan.sendsMessage() && kept.seconds() >= settled);
      return !complete && !stopping && !Thread.currentThread().isInterrupted();
    }
  }
}
