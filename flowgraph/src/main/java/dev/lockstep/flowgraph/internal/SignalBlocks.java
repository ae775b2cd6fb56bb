package dev.lockstep.flowgraph.internal;

import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.StreamType.REAL;

import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.blocks.Add;
import dev.lockstep.flowgraph.blocks.Angle;
import dev.lockstep.flowgraph.blocks.Conjugate;
import dev.lockstep.flowgraph.blocks.FrequencyShift;
import dev.lockstep.flowgraph.blocks.Gain;
import dev.lockstep.flowgraph.blocks.Magnitude;
import dev.lockstep.flowgraph.blocks.MagnitudeSquared;
import dev.lockstep.flowgraph.blocks.Multiply;
import dev.lockstep.flowgraph.blocks.PhaseRotator;
import dev.lockstep.flowgraph.blocks.WaveformSource;
import dev.lockstep.flowgraph.graphfile.Arguments;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.settings.Quantity;
import java.util.List;
import java.util.Locale;

/** Declares the signal sources and the blocks that work on one sample at a time. */
public final class SignalBlocks implements BlockProvider {
  private static final Parameter<Double> SAMPLE_RATE =
      Parameter.positive("sample_rate", Quantity.RATE, "The stream's sample rate.").or("1 MS/s");
  private static final Parameter<String> STREAM =
      Parameter.choice("stream", List.of("complex", "real"), "What the stream carries.")
          .or("complex");
  private static final Parameter<Double> FREQUENCY =
      Parameter.quantity("frequency", Quantity.FREQUENCY, "The frequency f, of either sign.");
  private static final Parameter<Double> AMPLITUDE = level("amplitude", "The amplitude A.").or("1");
  private static final Parameter<Double> GAIN = level("gain", "The factor g.");
  private static final Parameter<Double> PHASE =
      Parameter.quantity("phase", Quantity.ANGLE, "The phase θ.");
  private static final Parameter<Double> EXTRA_PHASE = PHASE.or("0");
  static final Parameter<Long> SEED =
      Parameter.whole(
              "seed", Long.MIN_VALUE, Long.MAX_VALUE, "The same seed gives the same stream.")
          .or("1");

  /** For {@code ServiceLoader}. */
  public SignalBlocks() {}

  @Override
  public String title() {
    return "Signals and arithmetic";
  }

  @Override
  public List<BlockType> blockTypes() {
    return List.of(
        BlockType.named(
                "signal_source",
                "Makes the tone A·e^(j·(2π·f·t + θ)). A real stream carries the cosine.")
            .output("out", COMPLEX, REAL)
            .parameters(FREQUENCY, AMPLITUDE, EXTRA_PHASE, SAMPLE_RATE, STREAM)
            .factory(
                a ->
                    WaveformSource.tone(
                        stream(a),
                        a.get(SAMPLE_RATE),
                        a.get(FREQUENCY),
                        a.get(AMPLITUDE),
                        a.get(EXTRA_PHASE))),
        BlockType.named("noise_source", "Makes white Gaussian noise whose root mean square is A.")
            .output("out", COMPLEX, REAL)
            .parameters(AMPLITUDE, SEED, SAMPLE_RATE, STREAM)
            .factory(
                a ->
                    WaveformSource.noise(
                        stream(a), a.get(SAMPLE_RATE), a.get(AMPLITUDE), a.get(SEED))),
        combiner("add", "Adds any number of streams. It ends with the shortest.")
            .factory(a -> new Add<>(a.inputType(), Math.max(1, a.inputCount()))),
        combiner("multiply", "Multiplies any number of streams. It ends with the shortest.")
            .factory(a -> new Multiply<>(a.inputType(), Math.max(1, a.inputCount()))),
        realOrComplex("gain", "Multiplies by g·e^(jθ). A real stream takes no θ.")
            .parameters(GAIN, EXTRA_PHASE)
            .factory(
                a ->
                    a.get(EXTRA_PHASE) == 0
                        ? Gain.of(a.inputType(), a.get(GAIN))
                        : Gain.complex(a.get(GAIN), a.get(EXTRA_PHASE))),
        fromComplex("phase_rotator", "Multiplies by e^(jθ).", COMPLEX)
            .parameters(PHASE)
            .factory(a -> new PhaseRotator(a.get(PHASE))),
        fromComplex(
                "frequency_shift",
                "Multiplies by e^(j·2π·f·t). To bring a signal at +1 MHz to 0 Hz, shift by -1 MHz.",
                COMPLEX)
            .parameters(FREQUENCY)
            .factory(a -> new FrequencyShift(a.get(FREQUENCY))),
        fromComplex("conjugate", "Negates Q, which mirrors the spectrum.", COMPLEX)
            .factory(a -> new Conjugate()),
        fromComplex("magnitude", "Takes the envelope, √(I² + Q²).", REAL)
            .factory(a -> new Magnitude()),
        fromComplex("magnitude_squared", "Takes the power, I² + Q².", REAL)
            .factory(a -> new MagnitudeSquared()),
        fromComplex("angle", "Takes the phase in radians, from −π to π.", REAL)
            .factory(a -> new Angle()));
  }

  /** Declares a factor of amplitude, which may also be written in dB. */
  static Parameter<Double> level(String name, String description) {
    return Parameter.of(
        name,
        "number or dB",
        setting ->
            setting.text().toLowerCase(Locale.ROOT).contains("db")
                ? StrictMath.pow(10, setting.quantity(Quantity.DECIBELS) / 20)
                : setting.quantity(Quantity.NUMBER),
        description);
  }

  static BlockType.Builder realOrComplex(String name, String summary) {
    return BlockType.named(name, summary).input("in", COMPLEX, REAL).output("out", COMPLEX, REAL);
  }

  static BlockType.Builder fromComplex(String name, String summary, StreamType<?> to) {
    return BlockType.named(name, summary).input("in", COMPLEX).output("out", to);
  }

  private static BlockType.Builder combiner(String name, String summary) {
    return BlockType.named(name, summary)
        .input("in0, in1, …", COMPLEX, REAL)
        .output("out", COMPLEX, REAL);
  }

  private static StreamType<?> stream(Arguments arguments) {
    return arguments.get(STREAM).equals("real") ? REAL : COMPLEX;
  }
}
