package dev.lockstep.calibration.blocks.internal;

import static dev.lockstep.calibration.blocks.internal.NodeSettings.EXPERIMENT;
import static dev.lockstep.calibration.blocks.internal.NodeSettings.layout;
import static dev.lockstep.calibration.blocks.internal.NodeSettings.plan;
import static dev.lockstep.calibration.blocks.internal.NodeSettings.testbed;
import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.StreamType.REAL;

import dev.lockstep.calibration.data.DataRequest;
import dev.lockstep.calibration.internal.DataReceivers;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.FrontEnd;
import dev.lockstep.calibration.node.NodeBlocks;
import dev.lockstep.calibration.receiver.AmplitudeMeter;
import dev.lockstep.calibration.receiver.BeaconSearch;
import dev.lockstep.calibration.receiver.BeamRadioSource;
import dev.lockstep.calibration.receiver.Deframer;
import dev.lockstep.calibration.receiver.FeedbackSink;
import dev.lockstep.calibration.receiver.Findings;
import dev.lockstep.calibration.receiver.InputLevel;
import dev.lockstep.calibration.receiver.LevelMeter;
import dev.lockstep.calibration.receiver.MessageOutput;
import dev.lockstep.calibration.receiver.PilotMeter;
import dev.lockstep.calibration.receiver.PilotReport;
import dev.lockstep.calibration.receiver.SearchOrder;
import dev.lockstep.calibration.receiver.SlotAmplitudes;
import dev.lockstep.calibration.receiver.SlotReport;
import dev.lockstep.calibration.receiver.Uplink;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.Parameter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Declares the blocks of a beam's receiver. */
public final class ReceiverBlocks implements BlockProvider {
  private static final Parameter<Path> PATH = Parameter.path("path", "The CSV file.");
  private static final Parameter<Path> FILE = Parameter.path("path", "The file, once it is whole.");

  /** For {@code ServiceLoader}. */
  public ReceiverBlocks() {}

  @Override
  public String title() {
    return "Beam receiver";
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
                "beam_radio_source",
                "Receives with the experiment's radio, real or simulated. Its optional input takes steps of gain in decibels.")
            .input("gain", REAL)
            .output("out", COMPLEX)
            .parameters(EXPERIMENT)
            .factory(a -> BeamRadioSource.owning(testbed(a)::receiver, layout(a).sampleRateHz())),
        BlockType.named("front_end", "Brings the signal from the experiment's offset to baseband.")
            .input("in", COMPLEX)
            .output("out", COMPLEX)
            .parameters(EXPERIMENT)
            .factory(a -> new FrontEnd(layout(a).sampleRateHz(), plan(a).offsetHz())),
        BlockType.named(
                "deframer",
                "Parts the known samples from the message, and takes the beam's gain and phase out of the message. Any output may be left unconnected.")
            .input("in", COMPLEX)
            .output("out", COMPLEX)
            .output("pilots", COMPLEX)
            .output("known", COMPLEX)
            .parameters(EXPERIMENT)
            .factory(a -> new Deframer(layout(a))),
        BlockType.named(
                "message_output",
                "Gives the deframer's message from its first sample to its last, at its own rate.")
            .input("in", COMPLEX)
            .input("reports", SlotReport.STREAM)
            .output("out", COMPLEX)
            .parameters(EXPERIMENT)
            .factory(a -> new MessageOutput(layout(a), plan(a).message().rateChange(layout(a)))),
        BlockType.named("level_meter", "Measures how hard the radio's converter is driven.")
            .input("in", COMPLEX)
            .output("out", InputLevel.STREAM)
            .parameters(EXPERIMENT)
            .factory(a -> new LevelMeter(layout(a))),
        BlockType.named(
                "pilot_meter",
                "Measures each transmitter's level, phase and delay in the deframer's pilots.")
            .input("in", COMPLEX)
            .output("out", PilotReport.STREAM)
            .parameters(EXPERIMENT)
            .factory(a -> new PilotMeter(layout(a))),
        BlockType.named(
                "amplitude_meter",
                "Measures the beam in each slot, on the deframer's known samples.")
            .input("in", COMPLEX)
            .output("out", SlotAmplitudes.STREAM)
            .parameters(EXPERIMENT)
            .factory(a -> new AmplitudeMeter(layout(a))));
  }

  private static List<BlockType> control() {
    return List.of(
        BlockType.named(
                "beacon_search",
                "Looks at baseband for the transmitters that the controller orders it to find.")
            .input("in", COMPLEX)
            .input("orders", SearchOrder.STREAM)
            .output("out", Findings.STREAM)
            .parameters(EXPERIMENT)
            .factory(a -> new BeaconSearch(layout(a), plan(a).experiment().frequencyHz())),
        BlockType.named(
                "controller",
                "Decides what to tell the transmitters in each slot, and ends with the experiment. It needs amplitudes, pilots, and findings if it calibrates; all other ports but out are optional.")
            .input("amplitudes", SlotAmplitudes.STREAM)
            .input("pilots", PilotReport.STREAM)
            .input("findings", Findings.STREAM)
            .input("level", InputLevel.STREAM)
            .input("status", Uplink.STREAM)
            .input("requests", DataRequest.STREAM)
            .output("out", Feedback.STREAM)
            .output("orders", SearchOrder.STREAM)
            .output("reports", SlotReport.STREAM)
            .output("gain", REAL)
            .parameters(EXPERIMENT)
            .factory(a -> NodeBlocks.controller(plan(a), 0)),
        BlockType.named(
                "feedback_sink",
                "Sends the feedback to the transmitters of this graph, and gives their statuses.")
            .input("in", Feedback.STREAM)
            .output("status", Uplink.STREAM)
            .parameters(EXPERIMENT)
            .factory(a -> new FeedbackSink(testbed(a).receiverLink())),
        BlockType.named(
                "data_receiver",
                "Writes a data message's file from message_output. Connect its requests to the controller, which then ends with it. The graph fails unless the file arrives whole.")
            .input("in", COMPLEX)
            .output("requests", DataRequest.STREAM)
            .parameters(EXPERIMENT, FILE)
            .factory(a -> new WholeFile(DataReceivers.ordering(plan(a), a.get(FILE), a.force()))),
        BlockType.named(
                "slot_log",
                "Writes the controller's reports as a run's slots.csv does, and shows its warnings.")
            .input("in", SlotReport.STREAM)
            .parameters(EXPERIMENT, PATH)
            .factory(a -> new SlotLog(a.get(PATH), a.force(), testbed(a)::trueGain, a::warn)));
  }
}
