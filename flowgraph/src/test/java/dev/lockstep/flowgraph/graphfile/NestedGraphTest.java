package dev.lockstep.flowgraph.graphfile;

import static dev.lockstep.flowgraph.StreamType.BYTE;
import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.StreamType.REAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.BlockStatistics;
import dev.lockstep.flowgraph.Composite;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Port;
import dev.lockstep.flowgraph.blocks.ArraySink;
import dev.lockstep.flowgraph.blocks.Lambdas;
import dev.lockstep.flowgraph.blocks.NullSink;
import dev.lockstep.flowgraph.blocks.NullSource;
import dev.lockstep.flowgraph.graphfile.GraphFile.SourceBlock;
import dev.lockstep.flowgraph.internal.PlumbingBlocks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NestedGraphTest {
  private static final String OUTER =
      """
      blocks:
        source: {type: array_source, values: [1, 2, 3, 4, 5], stream: real, sample_rate: 3 kHz}
        cut: {type: graph, path: parts/cut.yaml, count: 3}
        out: keep
      connections: [source -> cut -> out]
      """;

  @TempDir Path folder;
  private final ArraySink<float[]> kept = new ArraySink<>(REAL);
  private final List<Object> shared = new ArrayList<>();

  @BeforeEach
  void writeTheParts() throws IOException {
    Files.createDirectory(folder.resolve("parts"));
    write(
        "parts/cut.yaml",
        """
        variables: {count: , drop: 1}
        blocks:
          x: input
          late: {type: graph, path: skip.yaml, variables: {n: $drop}}
          first: {type: head, samples: $count}
          y: output
        connections: [x -> late -> first -> y]
        """);
    write(
        "parts/skip.yaml",
        """
        variables: {n: 0}
        blocks: {in: input, skip: {type: skip, samples: $n}, out: output}
        connections: [in -> skip -> out]
        """);
  }

  private Path write(String name, String yaml) throws IOException {
    return Files.writeString(folder.resolve(name), yaml);
  }

  private GraphFile load(String yaml, String... overrides) throws IOException {
    Parameter<Path> path = Parameter.path("path", "A file.");
    List<BlockType> types =
        List.of(
            BlockType.named("keep", "Keeps.").input("in", REAL).factory(a -> kept),
            BlockType.named("square", "Squares.")
                .input("in", REAL)
                .output("out", REAL)
                .factory(a -> Composite.of(REAL, REAL, in -> in.through(Lambdas.real(x -> x * x)))),
            BlockType.named("read", "Reads.")
                .output("out", REAL)
                .parameters(path)
                .factory(a -> new NullSource<>(REAL, 1)),
            BlockType.named("write", "Writes.")
                .input("in")
                .parameters(path)
                .factory(
                    a -> {
                      shared.add(a.shared(Object.class, "air", Object::new));
                      return new NullSink<>(a.inputType());
                    }));
    BlockCatalog catalog = BlockCatalog.of(new PlumbingBlocks(), () -> types);
    return GraphFile.load(write("g.yaml", yaml), List.of(overrides), catalog);
  }

  @Test
  void nestedFilesRunAsTheirPartsWithTheOuterStreamsTypeAndRate() throws IOException {
    Flowgraph graph = load(OUTER).build(Permissions.NONE);
    graph.run();
    assertThat(kept.items()).containsExactly(2, 3, 4);
    assertThat(kept.in().sampleRate()).isEqualTo(3000);
    assertThat(graph.statistics().stream().map(BlockStatistics::name))
        .containsExactly("source", "cut/late/skip", "cut/first", "out");
  }

  @ParameterizedTest
  @CsvSource({"cut.drop=2", "cut.variables.drop=2"})
  void anOverrideReachesAnInnerVariable(String override) throws IOException {
    load(OUTER, override).build(Permissions.NONE).run();
    assertThat(kept.items()).containsExactly(3, 4, 5);
  }

  @Test
  void aFactoryMayReturnAComposite() throws IOException {
    load(OUTER.replace("{type: graph, path: parts/cut.yaml, count: 3}", "square"))
        .build(Permissions.NONE)
        .run();
    assertThat(kept.items()).containsExactly(1, 4, 9, 16, 25);
  }

  @Test
  void aFilesPortsKeepItsOrderAndAreComplexUnlessWiredOtherwise() throws IOException {
    Composite block =
        load("""
            blocks: {a: input, b: input, c: {type: input, stream: byte}, z: output, y: output,
                     x: output, h: {type: head, samples: 1}, s: square}
            connections: [a -> x, b -> h -> s -> y, c -> z]
            """)
            .block(Permissions.NONE);
    assertThat(block.inputs()).<Object>extracting(Port::type).containsExactly(COMPLEX, REAL, BYTE);
    assertThat(block.outputs()).extracting(Port::name).containsExactly("z", "y", "x");
    assertThat(block.outputs()).<Object>extracting(Port::type).containsExactly(BYTE, REAL, COMPLEX);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "parts/cut.yaml, count: 3|g.yaml|g.yaml:3: blocks.cut.path: g.yaml would contain itself",
        "parts/cut|parts/none|g.yaml:3: blocks.cut.path: ",
        "path: parts/cut.yaml,|\"\"|g.yaml:3: blocks.cut: 'path' is missing",
        ", count: 3|\"\"|g.yaml:3: blocks.cut: the graph's variable 'count' has no value",
        "count: 3|cuont: 3|did you mean 'count'",
        "count: 3|count: -3|g.yaml:3: blocks.first.samples: '-3' is out of range",
        "-> cut ->|-> cut.q ->|cut has no input 'q'; use x",
        "cut -> out|cut, source -> out|g.yaml:3: cut: output y is not connected",
        "source -> cut -> out|source -> out|g.yaml:3: cut: input x is not connected",
        "out: keep|out: output|g.yaml:4: blocks.out: a graph with an output block cannot run alone"
      })
  void aFaultNamesItsFileLineAndBlock(String good, String bad, String message) {
    assertThatThrownBy(() -> load(OUTER.replace(good, bad)).build(Permissions.NONE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({"1,20,nest more than 16 deep", "9,12,at most 4096 blocks"})
  void nestingTooDeepOrTooWideIsRefused(int width, int depth, String message) throws IOException {
    String yaml = "blocks: {a: null_source}";
    for (int level = 0; level < depth; level++) {
      write(level + ".yaml", yaml);
      yaml = "blocks:\n";
      for (int n = 0; n < width; n++) {
        yaml += "  b%d: {type: graph, path: %d.yaml}\n".formatted(n, level);
      }
    }
    String top = yaml;
    assertThatThrownBy(() -> load(top)).hasMessageContaining(message);
  }

  @Test
  void sourcesFilesAndSharedObjectsReachIntoNestedFiles() throws IOException {
    Path copy =
        write(
            "parts/copy.yaml",
            """
            variables: {to: }
            blocks: {r: {type: read, path: in.f32}, w: {type: write, path: $to}}
            connections: [r -> w]
            """);
    String twice =
        """
        blocks:
          a: {type: graph, path: parts/copy.yaml, to: a.f32}
          b: {type: graph, path: parts/copy.yaml, to: b.f32}
        """;
    GraphFile file = load(twice);
    Optional<Path> read = Optional.of(folder.resolve("parts/in.f32"));
    assertThat(file.sources())
        .containsExactly(
            new SourceBlock("a/r", "read", read), new SourceBlock("b/r", "read", read));
    assertThat(file.filesRead()).containsExactly(folder.resolve("g.yaml"), copy, read.get());
    assertThat(file.filesWritten())
        .containsExactly(folder.resolve("a.f32"), folder.resolve("b.f32"));
    assertThatThrownBy(() -> load(twice, "b.to=" + folder.resolve("a.f32")))
        .hasMessageContaining("a/w writes there too");

    file.build(Permissions.NONE).close();
    file.build(Permissions.NONE).close();
    assertThat(shared.get(0)).isSameAs(shared.get(1)).isNotSameAs(shared.get(2));
  }
}
