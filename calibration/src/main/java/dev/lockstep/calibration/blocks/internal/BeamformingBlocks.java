package dev.lockstep.calibration.blocks.internal;

import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.StreamType.REAL;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.FeedbackAlgorithms;
import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.blocks.Answer;
import dev.lockstep.calibration.blocks.BeamController;
import dev.lockstep.calibration.blocks.BeamTransmitter;
import dev.lockstep.calibration.blocks.Channel;
import dev.lockstep.calibration.blocks.SlotAmplitude;
import dev.lockstep.flowgraph.graphfile.Arguments;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.flowgraph.settings.Setting;
import java.util.List;

/** Declares the channel model, and the deprecated blocks of the loop with no frames. */
@SuppressWarnings("deprecation") // Graph files that name those blocks must keep working.
public final class BeamformingBlocks implements BlockProvider {
  private static final int MAX_SAMPLES = 1 << 22;
  private static final Parameter<FeedbackAlgorithm> ALGORITHM =
      Parameter.of(
              "algorithm",
              "a name, or {type: NAME, perturbation: P}",
              BeamformingBlocks::algorithm,
              "The feedback algorithm, as in an experiment. The same throughout the loop.")
          .or("one-bit");
  private static final Parameter<Long> TRANSMITTERS =
      Parameter.whole("transmitters", 1, 1_000_000, "How many transmitters form the beam.");
  private static final Parameter<Long> INDEX =
      Parameter.whole("index", 0, 999_999, "This transmitter's number, which no other may have.");
  private static final Parameter<Long> SEED =
      Parameter.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, "The source of the random steps.")
          .or("1");
  private static final Parameter<Long> FEEDBACK_DELAY =
      Parameter.whole(
              "feedback_delay",
              0,
              100_000,
              "Slots by which answers are late: the cycle's delay less 1.")
          .or("0");
  private static final Parameter<Long> SLOT =
      Parameter.whole("slot_samples", 2, MAX_SAMPLES, "The length of a slot.").or("500");
  private static final Parameter<Double> NOISE_POWER =
      Parameter.quantity(
              "noise_power",
              Quantity.NUMBER,
              0,
              Double.MAX_VALUE,
              "The mean power with no signal. Used only without a reference.")
          .or("0");
  private static final Parameter<Double> GAIN =
      Parameter.quantity("gain", Quantity.NUMBER, 0, 1e6, "The amplitude factor a.").or("1");
  private static final Parameter<Double> PHASE =
      Parameter.quantity("phase", Quantity.ANGLE, "The phase ψ.").or("0 deg");
  private static final Parameter<Double> OFFSET =
      Parameter.quantity("frequency_offset", Quantity.FREQUENCY, "The carrier offset f.")
          .or("0 Hz");
  private static final Parameter<Long> DELAY =
      Parameter.whole("delay_samples", 0, MAX_SAMPLES, "The delay d.").or("0");

  /** For {@code ServiceLoader}. */
  public BeamformingBlocks() {}

  @Override
  public String title() {
    return "Beamforming without frames";
  }

  @Override
  public List<BlockType> blockTypes() {
    return List.of(
        BlockType.named(
                "beam_transmitter",
                "Rotates the message by the phase that an algorithm picks for each slot."
                    + " It takes one item of feedback before each slot. Deprecated: use steering and precoder.")
            .input("in", COMPLEX)
            .input("feedback", Answer.STREAM)
            .output("out", COMPLEX)
            .parameters(INDEX, TRANSMITTERS, SLOT, ALGORITHM, SEED, FEEDBACK_DELAY)
            .factory(
                a ->
                    new BeamTransmitter(
                        a.get(ALGORITHM), setup(a), whole(a, INDEX), whole(a, SLOT))),
        BlockType.named(
                "channel",
                "The path from one transmitter: y[n] = a·e^(j(ψ + 2π·f·t))·x[n − d]."
                    + " Add the paths and a noise source to get what is received.")
            .input("in", COMPLEX)
            .output("out", COMPLEX)
            .parameters(GAIN, PHASE, OFFSET, DELAY)
            .factory(a -> new Channel(a.get(GAIN), a.get(PHASE), a.get(OFFSET), whole(a, DELAY))),
        BlockType.named(
                "slot_amplitude",
                "Estimates the amplitude in each slot, with the noise taken out. With the message on"
                    + " its reference input it finds the phase too, which the training algorithm"
                    + " needs. Either output may be left unconnected. Deprecated: use amplitude_meter.")
            .input("in", COMPLEX)
            .input("reference", COMPLEX)
            .output("out", SlotAmplitude.MEASUREMENTS)
            .output("amplitude", REAL)
            .parameters(SLOT, NOISE_POWER)
            .factory(a -> new SlotAmplitude(whole(a, SLOT), a.get(NOISE_POWER))),
        BlockType.named(
                "beam_controller",
                "Answers each slot's measurement, for the transmitters. Deprecated: use controller.")
            .input("in", SlotAmplitude.MEASUREMENTS)
            .output("out", Answer.STREAM)
            .parameters(TRANSMITTERS, ALGORITHM, SEED, FEEDBACK_DELAY)
            .factory(a -> new BeamController(a.get(ALGORITHM), setup(a))));
  }

  private static FeedbackAlgorithm algorithm(Setting typed) {
    Setting setting = typed.shortFor("type").allowOnly("type", "perturbation");
    Setting steps = setting.get("perturbation");
    return FeedbackAlgorithms.named(
        setting.get("type").or("one-bit").text(), steps.isPresent() ? steps.text() : null);
  }

  private static LoopSetup setup(Arguments arguments) {
    return new LoopSetup(
        whole(arguments, TRANSMITTERS), arguments.get(SEED), whole(arguments, FEEDBACK_DELAY));
  }

  private static int whole(Arguments arguments, Parameter<Long> parameter) {
    return Math.toIntExact(arguments.get(parameter));
  }
}
