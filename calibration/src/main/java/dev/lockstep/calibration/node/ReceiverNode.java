package dev.lockstep.calibration.node;

import dev.lockstep.calibration.data.DataReceiver;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.receiver.AmplitudeMeter;
import dev.lockstep.calibration.receiver.BeaconSearch;
import dev.lockstep.calibration.receiver.BeamRadioSource;
import dev.lockstep.calibration.receiver.Controller;
import dev.lockstep.calibration.receiver.Deframer;
import dev.lockstep.calibration.receiver.FeedbackSink;
import dev.lockstep.calibration.receiver.LevelMeter;
import dev.lockstep.calibration.receiver.MessageOutput;
import dev.lockstep.calibration.receiver.Monitor;
import dev.lockstep.calibration.receiver.PilotMeter;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Chain;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import org.jspecify.annotations.Nullable;

/**
 * The receiver as a flowgraph of the blocks in {@code dev.lockstep.calibration.receiver}. It knows
 * only its radio's stream and its feedback link. The caller starts and closes the stream.
 */
public final class ReceiverNode implements AutoCloseable {
  /** A slot passes in one chunk, unless it is too long for the cache anyway. */
  private static final int LONGEST_CHUNK = 32_768;

  private final Flowgraph graph;
  private final Plan plan;
  private final ReceiverLink link;
  private final BeamRadioSource radio;
  private final Deframer deframer;
  private final Controller controller;
  private @Nullable BeaconSearch search;
  private @Nullable Chain<IqBuffer> message;
  private boolean stepped;
  private boolean ended;

  /**
   * Makes a receiver.
   *
   * @param session a number that tells this start of the receiver from earlier ones
   */
  public ReceiverNode(
      Plan plan, long session, ReceiveStream stream, ReceiverLink link, ReceiverObserver observer) {
    this.plan = plan;
    this.link = link;
    graph = new Flowgraph().chunkSize(Math.min(plan.slotSamples(), LONGEST_CHUNK));
    FrameLayout layout = plan.layout();
    radio = BeamRadioSource.borrowing(stream, layout.sampleRateHz());
    deframer = new Deframer(layout);
    controller = NodeBlocks.controller(plan, session);
    FeedbackSink feedback = new FeedbackSink(link);
    Monitor monitor = new Monitor(layout, observer);
    Chain<IqBuffer> samples = graph.from(radio);
    Chain<IqBuffer> baseband =
        samples.through(new FrontEnd(layout.sampleRateHz(), plan.offsetHz()));
    baseband.to(deframer);
    samples.through(new LevelMeter(layout)).to(controller.level());
    graph.from(deframer.pilots()).through(new PilotMeter(layout)).to(controller.pilots());
    graph.from(deframer.known()).through(new AmplitudeMeter(layout)).to(controller.amplitudes());
    graph.from(controller).to(feedback);
    graph.from(feedback.status()).to(controller.status());
    if (plan.calibrates()) {
      search = new BeaconSearch(layout, plan.experiment().frequencyHz());
      baseband.through(search).to(controller.findings());
      graph.from(controller.orders()).to(search.orders());
    }
    if (plan.experiment().receiver().settings().autoGain()) {
      graph.from(controller.gain()).to(radio.gain());
    }
    graph.from(controller.reports()).to(monitor);
    samples.to(monitor.samples());
    baseband.to(monitor.baseband());
  }

  /** Gives the message, at its own rate, to a block as well. Call it before the first step. */
  public void deliverTo(Sink<IqBuffer> sink) {
    if (message == null) {
      MessageOutput output =
          new MessageOutput(plan.layout(), plan.message().rateChange(plan.layout()));
      message = graph.from(deframer).through(output);
      graph.from(controller.reports()).to(output.reports());
    }
    message.to(sink);
  }

  /** Gives the message to a data receiver, sends its requests back, and ends when it does. */
  public void receiveData(DataReceiver data) {
    deliverTo(data);
    graph.from(data).to(controller.requests());
  }

  /**
   * Handles up to a slot of the samples that have arrived, and returns whether there were any.
   *
   * @throws dev.lockstep.sdrdriver.radio.RadioException if the radio is lost
   */
  public boolean step() {
    stepped = true;
    radio.allow(plan.slotSamples());
    boolean moved = Graphs.step(graph);
    if (controller.isDone() && !ended) {
      ended = true;
      link.end();
    }
    return moved;
  }

  /** Returns how many samples it has taken from the radio. */
  public long samples() {
    return radio.out().position();
  }

  /** Leaves out, while the node is behind its radio, the work that tracking does not need. */
  public void hurry(boolean behind) {
    if (search != null) {
      search.giveWay(behind);
    }
  }

  /** Keeps calibration from ending, as {@link Controller#holdStart} does. */
  public void holdStart(boolean held) {
    controller.holdStart(held);
  }

  /** Ends the node where it is, so that the message's consumers keep what they have been given. */
  public void finish() {
    if (stepped && !graph.isDone()) {
      radio.allow(0);
      graph.stop();
      Graphs.step(graph);
    }
  }

  /** Returns whether the run has reached its end: its last slot, or the end of its message. */
  public boolean isDone() {
    return controller.isDone();
  }

  /** Returns whether the transmitters are in step, or the missing ones were waited for enough. */
  public boolean isCalibrated() {
    return controller.isCalibrated();
  }

  @Override
  public void close() {
    graph.close();
  }
}
