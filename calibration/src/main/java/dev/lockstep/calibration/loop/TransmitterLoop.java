package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.TransmitterLink;
import dev.lockstep.calibration.node.TransmitterNode;
import dev.lockstep.calibration.node.TransmitterStatus.State;
import dev.lockstep.sdrdriver.internal.ThreadPriority;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.function.ObjDoubleConsumer;

/** Runs one transmitter alone, for a process whose receiver is elsewhere. */
public final class TransmitterLoop {
  private final Plan plan;
  private final TransmitStream stream;
  private final TransmitterNode node;
  private volatile boolean stopping;

  /** Sets the radio up. Nothing is sent before {@link #run}. The caller closes the radio. */
  public TransmitterLoop(Plan plan, int index, Radio radio, TransmitterLink link) {
    this.plan = plan;
    stream = radio.transmit(plan.tune(plan.experiment().transmitters().get(index).settings()));
    node = new TransmitterNode(plan, index, stream, link);
  }

  /**
   * Runs, once, until {@link #stop}. The radio is stopped on every way out.
   *
   * @param changes takes each new state, and the seconds on the radio's sample clock
   */
  public void run(ObjDoubleConsumer<State> changes) {
    try (stream;
        node) {
      WarmUp.ifReal(plan);
      if (stopping) {
        return;
      }
      node.step();
      WarmUp.settle(plan);
      if (!plan.experiment().isSimulated()) {
        ThreadPriority.raise();
      }
      stream.start();
      State state = node.state();
      changes.accept(state, 0);
      while (!stopping && !Thread.currentThread().isInterrupted()) {
        if (!node.step()) {
          stream.awaitLimit(node.samples() + 1, RadioDriver.SLEEP_NANOS);
        }
        if (node.state() != state) {
          state = node.state();
          changes.accept(state, node.samples() / plan.experiment().sampleRateHz());
        }
      }
    }
  }

  /** Ends the run soon. Safe from any thread. */
  public void stop() {
    stopping = true;
  }
}
