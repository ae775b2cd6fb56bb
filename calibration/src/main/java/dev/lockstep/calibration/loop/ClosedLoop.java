package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverLink;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.Radios;
import dev.lockstep.sdrdriver.recording.RecordingReader;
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
  private final boolean ownsTransmitters;
  private @Nullable Scorekeeper score;
  private double calibratedSeconds = Double.NaN;
  private boolean complete;
  private volatile boolean stopping;

  private ClosedLoop(Plan plan, Driver driver, boolean ownsTransmitters) {
    this.plan = plan;
    this.driver = driver;
    this.ownsTransmitters = ownsTransmitters;
  }

  /** Opens all of a plan's nodes in this process, on simulated air or on real radios. */
  public static ClosedLoop open(Plan plan, Radios.Permission permission) {
    Driver driver =
        plan.experiment().isSimulated() ? new AirDriver(plan) : new RadioDriver(plan, permission);
    return new ClosedLoop(plan, driver, true);
  }

  /**
   * Opens the receiver alone, which waits for transmitters as long as the run lasts. Closing the
   * loop closes the radio.
   *
   * @param session a number that tells this start of the receiver from earlier ones
   */
  public static ClosedLoop receiver(Plan plan, Radio radio, ReceiverLink link, long session) {
    return new ClosedLoop(plan, new ReceiverDriver(plan, radio, link, session), false);
  }

  /** Opens the receiver over a run's recording. It makes that run's decisions again. */
  public static ClosedLoop replay(Plan plan, RecordingReader recording) {
    return new ClosedLoop(plan, new ReplayDriver(plan, recording), false);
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
   * Runs, once, to the plan's end or until {@link #stop}. Every radio is stopped on every way out.
   *
   * @throws RadioException if the receiver or every transmitter is lost, or if none can be heard
   */
  public LoopResult run(LoopObserver observer) {
    if (score != null) {
      throw new IllegalStateException("a loop runs only once");
    }
    Scorekeeper keeper = new Scorekeeper(plan, driver.truth(), observer);
    score = keeper;
    if (!stopping) {
      driver.run(keeper, node -> goesOn(node, keeper));
    }
    if (complete && plan.sendsMessage() && keeper.stage() != Stage.STEERING) {
      keeper.warn("the run ended before steering began; set a longer duration");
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
    Scorekeeper keeper =
        score != null ? score : new Scorekeeper(plan, Truth.UNKNOWN, LoopObserver.NONE);
    return keeper.result(complete);
  }

  @Override
  public void close() {
    driver.close();
  }

  private boolean goesOn(ReceiverNode node, Scorekeeper keeper) {
    boolean overdue =
        node.isDone() || keeper.seconds() > plan.experiment().calibration().timeoutSeconds();
    if (overdue && ownsTransmitters && plan.calibrates() && !keeper.anyHeard()) {
      throw new RadioException(
          "no transmitter can be heard; check antennas or cables, gains and the feedback link,"
              + " or raise duration and calibration.timeout");
    }
    if (node.isCalibrated() && Double.isNaN(calibratedSeconds)) {
      calibratedSeconds = keeper.seconds();
    }
    double settled = calibratedSeconds + SETTLE_SECONDS + plan.latencySeconds();
    complete = node.isDone() || (!plan.sendsMessage() && keeper.seconds() >= settled);
    return !complete && !stopping && !Thread.currentThread().isInterrupted();
  }
}
