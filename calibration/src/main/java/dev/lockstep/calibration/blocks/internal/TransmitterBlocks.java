package dev.lockstep.calibration.blocks.internal;

import static dev.lockstep.calibration.blocks.internal.NodeSettings.EXPERIMENT;
import static dev.lockstep.calibration.blocks.internal.NodeSettings.INDEX;
import static dev.lockstep.calibration.blocks.internal.NodeSettings.index;
import static dev.lockstep.calibration.blocks.internal.NodeSettings.layout;
import static dev.lockstep.calibration.blocks.internal.NodeSettings.plan;
import static dev.lockstep.calibration.blocks.internal.NodeSettings.testbed;
import static dev.lockstep.flowgraph.StreamType.COMPLEX;

import dev.lockstep.calibration.loop.Testbed;
import dev.lockstep.calibration.message.Playback;
import dev.lockstep.calibration.node.NodeBlocks;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.calibration.transmitter.BeamRadioSink;
import dev.lockstep.calibration.transmitter.Carrier;
import dev.lockstep.calibration.transmitter.Demand;
import dev.lockstep.calibration.transmitter.FeedbackBatch;
import dev.lockstep.calibration.transmitter.FeedbackSource;
import dev.lockstep.calibration.transmitter.Framer;
import dev.lockstep.calibration.transmitter.MessageSource;
import dev.lockstep.calibration.transmitter.Precoder;
import dev.lockstep.calibration.transmitter.Segment;
import dev.lockstep.calibration.transmitter.Timing;
import dev.lockstep.calibration.transmitter.Weights;
import dev.lockstep.flowgraph.graphfile.Arguments;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import java.util.List;
import java.util.stream.Stream;

/** Declares the blocks of a beam's transmitter. */
public final class TransmitterBlocks implements BlockProvider {
  /** For {@code ServiceLoader}. */
  public TransmitterBlocks() {}

  @Override
  public String title() {
    return "Beam transmitter";
  }

  @Override
  public boolean givesWay() {
    return true;
  }

  @Override
  public List<BlockType> blockTypes() {
    return Stream.concat(signalPath().stream(), control().stream()).toList();
  }

  private static List<BlockType> signalPath() {
    return List.of(
        BlockType.named(
                "message_source",
                "Gives the experiment's message, at the place that each segment needs. Only a data message needs the feedback.")
            .input("segments", Segment.STREAM)
            .input("feedback", FeedbackBatch.STREAM)
            .output("out", COMPLEX)
            .parameters(EXPERIMENT)
            .factory(a -> new MessageSource(layout(a), playback(a))),
        BlockType.named(
                "framer",
                "Adds the pilots and the other known samples to a message at the radio's rate, or sends the beacon. The message pauses for them.")
            .input("in", COMPLEX)
            .input("segments", Segment.STREAM)
            .output("out", COMPLEX)
            .parameters(EXPERIMENT, INDEX)
            .factory(a -> new Framer(layout(a), index(a))),
        BlockType.named(
                "precoder",
                "Applies the steering's weights: a phase, and a filter where echoes call for one.")
            .input("in", COMPLEX)
            .input("weights", Weights.STREAM)
            .output("out", COMPLEX)
            .parameters(EXPERIMENT)
            .factory(a -> new Precoder(layout(a))),
        BlockType.named(
                "timing",
                "Moves the signal from the receiver's sample clock to the radio's: y[n] = x(n + delay).")
            .input("in", COMPLEX)
            .input("segments", Segment.STREAM)
            .output("out", COMPLEX)
            .parameters(EXPERIMENT)
            .factory(a -> new Timing(layout(a))),
        BlockType.named(
                "carrier", "Corrects the radio's carrier, and moves the signal off its tuning.")
            .input("in", COMPLEX)
            .input("segments", Segment.STREAM)
            .output("out", COMPLEX)
            .parameters(EXPERIMENT)
            .factory(a -> new Carrier(layout(a))),
        BlockType.named(
                "beam_radio_sink",
                "Transmits with one of the experiment's radios, real or simulated, and asks for samples as it has room. A real one needs --transmit.")
            .input("in", COMPLEX)
            .output("demand", Demand.STREAM)
            .parameters(EXPERIMENT, INDEX)
            .factory(TransmitterBlocks::radio));
  }

  private static List<BlockType> control() {
    return List.of(
        BlockType.named(
                "feedback_source",
                "Reads a transmitter's feedback whenever its radio asks for samples, and sends its status back.")
            .input("demand", Demand.STREAM)
            .input("status", TransmitterStatus.STREAM)
            .output("out", FeedbackBatch.STREAM)
            .parameters(EXPERIMENT, INDEX)
            .factory(
                a -> new FeedbackSource(testbed(a).transmitterLink(index(a)), playback(a)::length)),
        BlockType.named(
                "clock_tracker",
                "Follows the receiver's clock and carrier, and cuts the radio's samples into segments, each with one content, delay and frequency.")
            .input("feedback", FeedbackBatch.STREAM)
            .input("weights", Weights.STREAM)
            .output("out", Segment.STREAM)
            .output("status", TransmitterStatus.STREAM)
            .parameters(EXPERIMENT, INDEX)
            .factory(a -> NodeBlocks.clockTracker(plan(a), index(a))),
        BlockType.named(
                "steering", "Chooses each segment's weights, by the experiment's algorithm.")
            .input("segments", Segment.STREAM)
            .input("feedback", FeedbackBatch.STREAM)
            .output("out", Weights.STREAM)
            .parameters(EXPERIMENT, INDEX)
            .factory(a -> NodeBlocks.steering(plan(a), index(a))));
  }

  private static Playback playback(Arguments arguments) {
    return plan(arguments).message().play(layout(arguments));
  }

  private static BeamRadioSink radio(Arguments arguments) {
    Testbed testbed = testbed(arguments);
    int index = index(arguments);
    return BeamRadioSink.owning(() -> testbed.transmitter(index));
  }
}
