package dev.lockstep.calibration.data.internal;

import static dev.lockstep.flowgraph.StreamType.BYTE;
import static dev.lockstep.flowgraph.StreamType.COMPLEX;

import dev.lockstep.calibration.data.DataFormat;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.settings.Quantity;
import java.nio.file.Path;
import java.util.List;

/** Declares the blocks that send a file over a link with no feedback. */
public final class DataBlocks implements BlockProvider {
  private static final Parameter<Path> INPUT =
      Parameter.path("path", "The file, or - for standard input.");
  private static final Parameter<Path> OUTPUT =
      Parameter.path("path", "The file, or - for standard output.");
  private static final Parameter<Long> ROUNDS =
      Parameter.whole(
              "rounds",
              1,
              1_000_000,
              "How often the whole file is sent, to fill a receiver's gaps.")
          .or("1");
  private static final Parameter<Double> SAMPLE_RATE =
      Parameter.positive("sample_rate", Quantity.RATE, "The samples a second.");
  private static final Parameter<Double> SYMBOL_RATE =
      Parameter.positive(
              "symbol_rate", Quantity.RATE, "The symbols a second, up to half the sample rate.")
          .or("250 kHz");
  private static final Parameter<Double> ROLLOFF =
      Parameter.quantity("rolloff", Quantity.NUMBER, 0.1, 1, "The pulse's excess bandwidth.")
          .or("0.35");
  private static final Parameter<Path> PARTIAL =
      Parameter.path(
              "partial", "Where an incomplete file is kept. A list of its gaps goes beside it.")
          .optional();

  /** For {@code ServiceLoader}. */
  public DataBlocks() {}

  @Override
  public String title() {
    return "Files as packets";
  }

  @Override
  public boolean givesWay() {
    return true;
  }

  @Override
  public List<BlockType> blockTypes() {
    return List.of(
        BlockType.named("byte_source", "Reads any file as bytes.")
            .output("out", BYTE)
            .parameters(INPUT)
            .factory(a -> new ByteSource(a.get(INPUT))),
        BlockType.named("byte_sink", "Writes bytes to a file as they are.")
            .input("in", BYTE)
            .parameters(OUTPUT)
            .factory(a -> new ByteSink(a.get(OUTPUT), a.force())),
        BlockType.named(
                "packet_encoder",
                "Waits for its input to end, and sends it as one file of up to 2 GiB: coded packets"
                    + " of 4230 QPSK symbols, one symbol a byte.")
            .input("in", BYTE)
            .output("out", BYTE)
            .parameters(ROUNDS)
            .factory(a -> new PacketEncoder(a.get(ROUNDS))),
        BlockType.named(
                "packet_framer",
                "Puts a preamble before each packet and shapes the symbols. No peak is above 0.9.")
            .input("in", BYTE)
            .output("out", COMPLEX)
            .parameters(SAMPLE_RATE, SYMBOL_RATE, ROLLOFF)
            .factory(
                a ->
                    new PacketFramer(
                        DataFormat.of(a.get(SAMPLE_RATE), a.get(SYMBOL_RATE), a.get(ROLLOFF)))),
        BlockType.named(
                "packet_synchroniser",
                "Finds packets at any time, level and phase, and with a carrier offset of up to a"
                    + " tenth of the symbol rate. It gives 8778 samples for each, two a symbol.")
            .input("in", COMPLEX)
            .output("out", COMPLEX)
            .parameters(SYMBOL_RATE, ROLLOFF)
            .factory(a -> new PacketSynchroniser(a.get(SYMBOL_RATE), a.get(ROLLOFF))),
        BlockType.named(
                "packet_decoder",
                "Equalises and decodes a synchroniser's packets, and gives the file's bytes once its"
                    + " hash proves them. If the input ends before that, the graph fails.")
            .input("in", COMPLEX)
            .output("out", BYTE)
            .parameters(PARTIAL)
            .factory(a -> new PacketDecoder(a.find(PARTIAL).orElse(null), a.force())));
  }
}
