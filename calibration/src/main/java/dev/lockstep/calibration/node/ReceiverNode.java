package dev.lockstep.calibration.node;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.radio.ReceiveStream;

/**
 * The receiver as a flowgraph: radio, front end, amplitude estimator, controller. It knows only its
 * radio's stream and its feedback link. The caller starts and closes the stream.
 */
public final class ReceiverNode implements AutoCloseable {
  private final Flowgraph graph = Graphs.create();
  private final Antenna antenna;
  private final SlotController controller;

  /**
   * Makes a receiver.
   *
   * @param session a number that tells this start of the receiver from earlier ones
   */
  public ReceiverNode(
      Plan plan, long session, ReceiveStream stream, ReceiverLink link, ReceiverObserver observer) {
    antenna = new Antenna(stream, plan);
    controller = new SlotController(plan, session, link, observer);
    graph.from(antenna).to(controller);
  }

  /**
   * Handles up to a slot of the samples that have arrived, and returns whether there were any.
   *
   * @throws dev.lockstep.sdrdriver.radio.RadioException if the radio is lost
   */
  public boolean step() {
    antenna.allow();
    return Graphs.step(graph);
  }

  /** Returns whether the plan's last slot is over. */
  public boolean isDone() {
    return graph.isDone();
  }

  /** Returns whether the transmitters are in step, or the missing ones were waited for enough. */
  public boolean isCalibrated() {
    return controller.isCalibrated();
  }

  @Override
  public void close() {
    graph.close();
  }

  /** Reads a stream that someone else starts and closes, a slot for each step. */
  private static final class Antenna implements Source<IqBuffer> {
    private final Output<IqBuffer> out = new Output<>("out", StreamType.COMPLEX);
    private final ReceiveStream stream;
    private final int slotSamples;
    private int allowed;

    Antenna(ReceiveStream stream, Plan plan) {
      this.stream = stream;
      slotSamples = plan.slotSamples();
      out.sampleRate(plan.sampleRateHz());
    }

    void allow() {
      allowed = slotSamples;
    }

    @Override
    public Output<IqBuffer> out() {
      return out;
    }

    @Override
    public Status work() {
      int count = stream.read(out.buffer(), out.offset(), Math.min(allowed, out.space()));
      out.produce(count);
      allowed -= count;
      return out.space() > 0 ? Status.WAITING : Status.OK;
    }
  }
}
