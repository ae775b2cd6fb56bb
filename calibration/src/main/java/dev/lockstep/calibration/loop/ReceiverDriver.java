package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverLink;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import java.util.function.Predicate;

/** Runs the receiver on a radio that keeps its own pace. */
final class ReceiverDriver implements Driver {
  private static final double MAX_SILENCE_SECONDS = 5;

  private final Plan plan;
  private final Radio radio;
  private final ReceiveStream stream;
  private final ReceiverLink link;
  private final long session;

  ReceiverDriver(Plan plan, Radio radio, ReceiverLink link, long session) {
    this.plan = plan;
    this.radio = radio;
    this.link = link;
    this.session = session;
    stream = radio.receive(plan.tune(plan.experiment().receiver().settings()));
  }

  @Override
  public void run(Scorekeeper score, Predicate<ReceiverNode> goOn) {
    Rehearsal.warmUpIfReal(plan);
    run(score, goOn, Runnable::run);
  }

  /** Runs the receiver, leaving it to {@code starter} when to start its radio. */
  void run(Scorekeeper score, Predicate<ReceiverNode> goOn, Starter starter) {
    try (stream;
        ReceiverNode node = new ReceiverNode(plan, session, stream, link, score)) {
      starter.start(stream::start);
      long naps = 0;
      boolean warned = false;
      while (goOn.test(node)) {
        naps = node.step() ? 0 : naps + 1;
        if (naps > 0) {
          Nap.take();
          requireSamples(naps);
        }
        if (!warned && stream.shortfalls() > 0) {
          warned = true;
          score.warn("the receiver (" + radio.name() + ") lost samples; " + RadioDriver.REMEDY);
        }
      }
    }
  }

  /**
   * A board may wait for its trigger, and the simulated air for a slow node, as long as they like.
   */
  private void requireSamples(long naps) {
    boolean mayWait =
        plan.experiment().isSimulated() || plan.experiment().receiver().settings().trigger();
    if (!mayWait && naps * Nap.SECONDS > MAX_SILENCE_SECONDS) {
      throw new RadioException(
          "the receiver (" + radio.name() + ") gives no samples; check its USB cable");
    }
  }

  @Override
  public void close() {
    radio.close();
  }

  /** Starts the receiver's radio, and any others around it. */
  interface Starter {
    void start(Runnable receiver);
  }
}
