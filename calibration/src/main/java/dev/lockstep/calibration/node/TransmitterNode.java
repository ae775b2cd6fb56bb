package dev.lockstep.calibration.node;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.TransmitterSettings;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.message.Playback;
import dev.lockstep.calibration.transmitter.BeamRadioSink;
import dev.lockstep.calibration.transmitter.Carrier;
import dev.lockstep.calibration.transmitter.ClockTracker;
import dev.lockstep.calibration.transmitter.FeedbackBatch;
import dev.lockstep.calibration.transmitter.FeedbackSource;
import dev.lockstep.calibration.transmitter.Framer;
import dev.lockstep.calibration.transmitter.MessageSource;
import dev.lockstep.calibration.transmitter.Precoder;
import dev.lockstep.calibration.transmitter.Segment;
import dev.lockstep.calibration.transmitter.SignalPath;
import dev.lockstep.calibration.transmitter.Steering;
import dev.lockstep.calibration.transmitter.Timing;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Chain;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.List;
import java.util.function.Consumer;

/**
 * One transmitter as a flowgraph of the blocks in {@code dev.lockstep.calibration.transmitter}. It
 * knows only its radio's stream and its feedback link. The caller starts and closes the stream.
 */
public final class TransmitterNode implements AutoCloseable {
  private static final IqBuffer NOTHING = new IqBuffer(0);

  private static final int SEGMENTS_AT_ONCE = 64;

  /** Nodes that share a thread take turns this long, so that the message is still in the cache. */
  private static final int TURN_SAMPLES = 32_768;

  private final Flowgraph graph;
  private final FeedbackSource feedback;
  private final FeedbackRhythm rhythm;
  private final TransmitStream stream;
  private final ClockTracker tracker;
  private final BeamRadioSink radio;

  /** Makes the transmitter with that place in the plan's experiment. */
  public TransmitterNode(Plan plan, int index, TransmitStream stream, TransmitterLink link) {
    this.stream = stream;
    graph = new Flowgraph().chunkSize(SEGMENTS_AT_ONCE);
    FrameLayout layout = plan.layout();
    Playback playback = plan.message().play(layout);
    rhythm = new FeedbackRhythm(layout);
    feedback = graph.add(new FeedbackSource(link, playback::length));
    MessageSource message = new MessageSource(layout, playback);
    Steering steering = NodeBlocks.steering(plan, index);
    tracker = NodeBlocks.clockTracker(plan, index);
    radio = BeamRadioSink.borrowing(stream);
    Precoder precoder = new Precoder(layout);
    SignalPath path =
        graph.add(
            "message+framer+precoder+timing+carrier+radio",
            new SignalPath(
                message,
                new Framer(layout, index),
                precoder,
                new Timing(layout),
                new Carrier(layout),
                radio));
    graph.from(tracker).to(steering.segments());
    graph.from(tracker).to(path.segments());
    graph.from(steering).to(precoder.weights());
    graph.from(radio.demand()).to(feedback.demand());
    graph.from(tracker.status()).to(feedback.status());
    graph.from(steering).to(tracker.weights());
    for (Input<FeedbackBatch[]> reader :
        List.of(tracker.feedback(), steering.feedback(), message.feedback())) {
      graph.from(feedback).to(reader);
    }
  }

  /**
   * Adds a transmitter with no receiver to a graph. Its endless output is m(t − delay)·e^(j·phase),
   * with no known samples and no offset.
   */
  public static Chain<IqBuffer> freeRunning(
      Flowgraph graph, Experiment experiment, Message message, int index) {
    TransmitterSettings settings = experiment.transmitters().get(index);
    FrameLayout layout = FrameLayout.builder(experiment.sampleRateHz(), 1).buildVersion1(message);
    ClockTracker tracker =
        ClockTracker.builder(layout, 0, experiment.frequencyHz())
            .delaySeconds(settings.delaySeconds())
            .build();
    Steering steering = Steering.direct(layout, 0, settings.phaseRad());
    MessageSource source = new MessageSource(layout, message.play(layout));
    Framer framer = new Framer(layout, 0);
    Precoder precoder = new Precoder(layout);
    Timing timing = new Timing(layout);
    Carrier carrier = new Carrier(layout);
    Chain<IqBuffer> path =
        graph.from(source).through(framer).through(precoder).through(timing).through(carrier);
    graph.from(steering).to(precoder.weights());
    for (Input<Segment[]> reader :
        List.of(
            steering.segments(),
            source.segments(),
            framer.segments(),
            timing.segments(),
            carrier.segments())) {
      graph.from(tracker).to(reader);
    }
    return path;
  }

  /**
   * Writes as much as the radio takes, without waiting, and returns whether that was anything.
   *
   * @throws dev.lockstep.sdrdriver.radio.RadioException if the radio is lost
   */
  public boolean step() {
    long limit = stream.limit();
    if (limit > samples()) {
      // A node that is behind would otherwise chase its radio while its neighbours run dry.
      long played = stream.samplesPlayed();
      // The queue is filled in one step before the radio starts.
      radio.allowUpTo(played <= 0 ? limit : Math.min(limit, samples() + TURN_SAMPLES));
      boolean moved = Graphs.step(graph);
      if (played >= 0) {
        stream.writeAheadUntil(rhythm.look(feedback.lastSlot(), played));
      }
      return moved;
    }
    // Even a write of nothing shows whether the radio is still there.
    stream.write(NOTHING, 0, 0);
    return false;
  }

  /** Shows each pilot's uncorrected phase to a listener. Call it before the first step. */
  public void watchClock(Consumer<ClockReading> listener) {
    tracker.watch(listener);
  }

  /** Returns what the transmitter is sending. */
  public TransmitterStatus.State state() {
    return tracker.state();
  }

  /** Returns how many samples the radio has taken. */
  public long samples() {
    return radio.samples();
  }

  @Override
  public void close() {
    graph.close();
  }
}
