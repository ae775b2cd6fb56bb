package dev.lockstep.flowgraph.internal;

import static dev.lockstep.flowgraph.StreamType.BYTE;
import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.StreamType.REAL;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Block;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.blocks.ArraySource;
import dev.lockstep.flowgraph.blocks.Convert;
import dev.lockstep.flowgraph.blocks.Delay;
import dev.lockstep.flowgraph.blocks.Head;
import dev.lockstep.flowgraph.blocks.NullSink;
import dev.lockstep.flowgraph.blocks.NullSource;
import dev.lockstep.flowgraph.blocks.Skip;
import dev.lockstep.flowgraph.blocks.Throttle;
import dev.lockstep.flowgraph.blocks.ToComplex;
import dev.lockstep.flowgraph.graphfile.Arguments;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.settings.Quantity;
import java.util.List;

/** Declares the blocks that move and convert items but do no signal processing. */
public final class PlumbingBlocks implements BlockProvider {
  private static final Parameter<Long> SAMPLES =
      Parameter.whole("samples", 0, Long.MAX_VALUE, "The number of items N.");
  private static final Parameter<Double> SAMPLE_RATE =
      Parameter.positive("sample_rate", Quantity.RATE, "The stream's sample rate.").or("1 MS/s");
  private static final Parameter<Double> PACE =
      Parameter.positive("rate", Quantity.RATE, "The pace, if not the stream's sample rate.")
          .optional();
  private static final Parameter<String> STREAM =
      Parameter.choice("stream", List.of("complex", "real", "byte"), "What the stream carries.")
          .or("complex");
  private static final Parameter<float[]> VALUES =
      Parameter.numbers("values", "The items, or their real parts.");
  private static final Parameter<float[]> IMAGINARY =
      Parameter.numbers("imaginary", "The imaginary parts of complex items.").optional();
  private static final Parameter<Boolean> REPEAT =
      Parameter.flag("repeat", "Whether to start again at the end.").or("false");
  private static final Parameter<SampleFormat> FORMAT =
      Parameter.of(
          "format",
          "cs8, cu8, cs16, cf32",
          setting -> setting.choice(SampleFormat.class),
          "The bytes of one sample: I then Q, little-endian.");

  /** For {@code ServiceLoader}. */
  public PlumbingBlocks() {}

  @Override
  public String title() {
    return "Plumbing";
  }

  @Override
  public List<BlockType> blockTypes() {
    return List.of(
        relay("head", "Passes the first N items and ends.", SAMPLES)
            .factory(a -> new Head<>(a.inputType(), a.get(SAMPLES))),
        relay("skip", "Drops the first N items.", SAMPLES)
            .factory(a -> new Skip<>(a.inputType(), a.get(SAMPLES))),
        relay(
                "delay",
                "Puts N zeros before the stream. Every cycle needs one, with N above 0.",
                SAMPLES)
            .factory(a -> new Delay<>(a.inputType(), a.get(SAMPLES))),
        relay("throttle", "Holds the stream to its sample rate by the wall clock.", PACE)
            .factory(PlumbingBlocks::throttle),
        BlockType.named("null_source", "Makes zeros without end.")
            .output("out", COMPLEX, REAL, BYTE)
            .parameters(SAMPLE_RATE, STREAM)
            .factory(a -> new NullSource<>(streamType(a), a.get(SAMPLE_RATE))),
        BlockType.named("null_sink", "Discards the stream.")
            .input("in")
            .factory(a -> new NullSink<>(a.inputType())),
        BlockType.named("array_source", "Plays a list of values.")
            .output("out", COMPLEX, REAL, BYTE)
            .parameters(VALUES, IMAGINARY, SAMPLE_RATE, STREAM, REPEAT)
            .factory(PlumbingBlocks::arraySource),
        BlockType.named("to_complex", "Makes complex samples of real ones. Q is 0 if unconnected.")
            .input("in", REAL)
            .input("imaginary", REAL)
            .output("out", COMPLEX)
            .factory(a -> new ToComplex()),
        converter("real_part", "Keeps I.", COMPLEX, REAL).factory(a -> Convert.realPart()),
        converter("imaginary_part", "Keeps Q.", COMPLEX, REAL)
            .factory(a -> Convert.imaginaryPart()),
        converter("byte_to_real", "Reads each byte as a number from 0 to 255.", BYTE, REAL)
            .factory(a -> Convert.byteToReal()),
        converter("real_to_byte", "Rounds to a byte, saturating at 0 and 255.", REAL, BYTE)
            .factory(a -> Convert.realToByte()),
        converter("pack", "Turns samples into bytes, saturating at full scale.", COMPLEX, BYTE)
            .parameters(FORMAT)
            .factory(a -> Convert.pack(a.get(FORMAT))),
        converter("unpack", "Turns bytes into samples.", BYTE, COMPLEX)
            .parameters(FORMAT)
            .factory(a -> Convert.unpack(a.get(FORMAT))));
  }

  private static BlockType.Builder relay(String name, String summary, Parameter<?> parameter) {
    return BlockType.named(name, summary).input("in").output("out").parameters(parameter);
  }

  private static BlockType.Builder converter(
      String name, String summary, StreamType<?> from, StreamType<?> to) {
    return BlockType.named(name, summary).input("in", from).output("out", to);
  }

  private static Block throttle(Arguments arguments) {
    return arguments.find(PACE).isPresent()
        ? new Throttle<>(arguments.inputType(), arguments.get(PACE))
        : new Throttle<>(arguments.inputType());
  }

  private static StreamType<?> streamType(Arguments arguments) {
    return switch (arguments.get(STREAM)) {
      case "real" -> REAL;
      case "byte" -> BYTE;
      default -> COMPLEX;
    };
  }

  private static Block arraySource(Arguments arguments) {
    StreamType<?> type = streamType(arguments);
    float[] values = arguments.get(VALUES);
    double rateHz = arguments.get(SAMPLE_RATE);
    ArraySource<?> source;
    if (type.equals(COMPLEX)) {
      float[] imaginary = arguments.find(IMAGINARY).orElse(new float[values.length]);
      if (imaginary.length != values.length) {
        throw new BadInputException("'values' and 'imaginary' differ in length; make them equal");
      }
      source = new ArraySource<>(COMPLEX, new IqBuffer(values, imaginary), rateHz);
    } else if (arguments.find(IMAGINARY).isPresent()) {
      throw new BadInputException("a " + type + " stream has no imaginary part; remove it");
    } else if (type.equals(REAL)) {
      source = new ArraySource<>(REAL, values, rateHz);
    } else {
      source = new ArraySource<>(BYTE, bytes(values), rateHz);
    }
    return arguments.get(REPEAT) ? source.repeat() : source;
  }

  private static byte[] bytes(float[] values) {
    byte[] bytes = new byte[values.length];
    for (int n = 0; n < values.length; n++) {
      bytes[n] = (byte) values[n];
      if (Byte.toUnsignedInt(bytes[n]) != values[n]) {
        throw new BadInputException(values[n] + " is not a byte; give whole numbers from 0 to 255");
      }
    }
    return bytes;
  }
}
