package dev.lockstep.flowgraph.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Block;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.graphfile.BlockCatalog;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.graphfile.Permissions;
import dev.lockstep.flowgraph.internal.FilterBlocks;
import dev.lockstep.flowgraph.internal.ModemBlocks;
import dev.lockstep.flowgraph.internal.PlumbingBlocks;
import dev.lockstep.flowgraph.internal.SignalBlocks;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each block from a graph file against the golden vectors of {@code twins/generate.py}. */
class TwinsTest {
  private static final double RATE = 48_000;

  @TempDir Path folder;

  /** One line of {@code cases.tsv}. Loops are compared after they settle, at the best lag. */
  record Twin(String name, List<String> inputs, double tolerance, int settling, String block) {
    static Twin parse(String line) {
      String[] fields = line.split("\t", -1);
      List<String> inputs = fields[1].equals("-") ? List.of() : List.of(fields[1].split(" "));
      return new Twin(
          fields[0], inputs, Double.parseDouble(fields[2]), Integer.parseInt(fields[3]), fields[5]);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Twin> twins() throws IOException {
    return new String(resource("cases.tsv"), StandardCharsets.UTF_8)
        .lines()
        .skip(1)
        .map(Twin::parse);
  }

  @ParameterizedTest
  @MethodSource("twins")
  void agreesWithItsTwinAndGivesTheSameBitsForAnyChunking(Twin twin) throws IOException {
    IqBuffer expected = vector(twin.name());
    IqBuffer whole = run(twin, 4096, expected.length());
    double error = error(whole, expected, twin.settling(), 0);
    if (twin.settling() == 0) {
      assertThat(whole.length()).isEqualTo(expected.length());
    }
    for (int lag = -12; twin.settling() > 0 && lag <= 12; lag++) {
      assertThat(whole.length()).isCloseTo(expected.length(), within(16));
      error = Math.min(error, error(whole, expected, twin.settling(), lag));
    }
    assertThat(error).isLessThanOrEqualTo(twin.tolerance());
    for (int chunk : new int[] {1, 7, 100}) {
      IqBuffer pieces = run(twin, chunk, expected.length());
      assertThat(pieces.i()).isEqualTo(whole.i());
      assertThat(pieces.q()).isEqualTo(whole.q());
    }
  }

  private IqBuffer run(Twin twin, int chunk, int sourceLength) throws IOException {
    StringBuilder blocks = new StringBuilder("blocks:\n  out: {type: capture}\n");
    StringBuilder links = new StringBuilder("connections:\n");
    blocks.append("  it: {type: " + twin.block() + "}\n");
    for (int n = 0; n < twin.inputs().size(); n++) {
      blocks.append("  in" + n + ": {type: vector, name: '" + twin.inputs().get(n) + "'}\n");
      links.append("  - in" + n + " -> it\n");
    }
    if (twin.inputs().isEmpty()) {
      blocks.append("  first: {type: head, samples: " + sourceLength + "}\n");
    }
    links.append(twin.inputs().isEmpty() ? "  - it -> first -> out\n" : "  - it -> out\n");
    Path file = Files.writeString(folder.resolve("twin.yaml"), blocks.append(links));
    Ends ends = new Ends();
    BlockCatalog catalog =
        BlockCatalog.of(
            ends, new PlumbingBlocks(), new SignalBlocks(), new FilterBlocks(), new ModemBlocks());
    try (Flowgraph graph = GraphFile.load(file, List.of(), catalog).build(Permissions.NONE)) {
      graph.chunkSize(chunk).run();
    }
    return ends.captured();
  }

  private static double error(IqBuffer actual, IqBuffer expected, int from, int lag) {
    // A loop's last symbols lie in the filter's tail, which the twin does not flush.
    int end = Math.min(expected.length(), actual.length() - lag) - (from > 0 ? 12 : 0);
    double error = 0;
    for (int n = Math.max(from, -lag); n < end; n++) {
      error =
          Math.max(
              error,
              Math.hypot(
                  actual.i()[n + lag] - expected.i()[n], actual.q()[n + lag] - expected.q()[n]));
    }
    return error;
  }

  private static boolean isComplex(String name) {
    return TwinsTest.class.getResource("/twins/" + name + ".cf32") != null;
  }

  private static IqBuffer vector(String name) throws IOException {
    boolean complex = isComplex(name);
    FloatBuffer values =
        ByteBuffer.wrap(resource(name + (complex ? ".cf32" : ".f32")))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asFloatBuffer();
    IqBuffer samples = new IqBuffer(values.remaining() / (complex ? 2 : 1));
    for (int n = 0; n < samples.length(); n++) {
      samples.i()[n] = values.get();
      samples.q()[n] = complex ? values.get() : 0;
    }
    return samples;
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream stream = TwinsTest.class.getResourceAsStream("/twins/" + name)) {
      return stream.readAllBytes();
    }
  }

  /** The block types that feed a vector in and take the result out. */
  private static final class Ends implements BlockProvider {
    private static final Parameter<String> NAME = Parameter.text("name", "The vector.");

    private ArraySink<?> sink;

    @Override
    public List<BlockType> blockTypes() {
      return List.of(
          BlockType.named("vector", "Plays a vector.")
              .output("out")
              .parameters(NAME)
              .factory(a -> source(a.get(NAME))),
          BlockType.named("capture", "Keeps the stream.")
              .input("in")
              .factory(a -> sink = new ArraySink<>(a.inputType())));
    }

    private static Block source(String name) throws IOException {
      IqBuffer x = vector(name);
      if (name.equals("symbols")) {
        byte[] symbols = new byte[x.length()];
        IntStream.range(0, symbols.length).forEach(n -> symbols[n] = (byte) x.i()[n]);
        return new ArraySource<>(StreamType.BYTE, symbols, RATE);
      }
      return isComplex(name)
          ? new ArraySource<>(StreamType.COMPLEX, x, RATE)
          : new ArraySource<>(StreamType.REAL, x.i(), RATE);
    }

    IqBuffer captured() {
      Object items = sink.items();
      if (items instanceof byte[] symbols) {
        IqBuffer x = new IqBuffer(symbols.length);
        IntStream.range(0, symbols.length).forEach(n -> x.i()[n] = symbols[n]);
        return x;
      }
      return items instanceof float[] real
          ? new IqBuffer(real, new float[real.length])
          : (IqBuffer) items;
    }
  }
}
