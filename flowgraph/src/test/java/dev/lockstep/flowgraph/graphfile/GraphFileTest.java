package dev.lockstep.flowgraph.graphfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.blocks.ArraySink;
import dev.lockstep.flowgraph.internal.PlumbingBlocks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphFileTest {
  private static final String GRAPH =
      """
      variables:
        count: 3
        list: [1, 2, $count, 4]
      blocks:
        out: {type: keep}
        first: {type: head, samples: $count}
        source: {type: array_source, values: $list, stream: real, sample_rate: "${count} kHz"}
        join: to_complex
      connections:
        - source -> first -> join -> out
      """;

  @TempDir Path folder;
  private final ArraySink<IqBuffer> kept = new ArraySink<>(StreamType.COMPLEX);
  private final List<Path> paths = new ArrayList<>();

  private Flowgraph build(String yaml, String... overrides) throws IOException {
    Parameter<Path> path = Parameter.path("path", "Noted.").optional();
    BlockType keep =
        BlockType.named("keep", "Keeps the stream.")
            .input("in", StreamType.COMPLEX)
            .parameters(path)
            .factory(
                arguments -> {
                  arguments.find(path).ifPresent(paths::add);
                  return kept;
                });
    BlockCatalog catalog = BlockCatalog.of(new PlumbingBlocks(), () -> List.of(keep));
    Path file = Files.writeString(folder.resolve("g.yaml"), yaml);
    return GraphFile.load(file, List.of(overrides), catalog).build(Permissions.NONE);
  }

  @Test
  void variablesFillValuesListsAndText() throws IOException {
    build(GRAPH).run();
    assertThat(kept.items().i()).containsExactly(1, 2, 3);
    assertThat(kept.in().sampleRate()).isEqualTo(3000);
  }

  @ParameterizedTest
  @CsvSource({"count=2", "variables.count=2", "first.samples=2", "blocks.first.samples = 2"})
  void anOverrideReachesAVariableOrASetting(String override) throws IOException {
    build(GRAPH, override).run();
    assertThat(kept.items().i()).containsExactly(1, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "cuont=2,'count'",
    "variables.cuont=2,'count'",
    "frist.samples=2,'first'",
    "first.sample=2,'samples'"
  })
  void aMisspeltOverrideGetsTheNearestName(String override, String nearest) {
    assertThatThrownBy(() -> build(GRAPH, override)).hasMessageContainingAll("--set", nearest);
  }

  @Test
  void aBareArrowTakesTheInputThatANamedOneLeavesFree() throws IOException {
    build(GRAPH.replace("-> join -> out", "-> join\n  - source -> join.in -> out")).run();
    assertThat(kept.items().q()).containsExactly(1, 2, 3);
  }

  @ParameterizedTest
  @CsvSource({"count=3,true", "list=a,false"})
  void aPathStartsWhereItsFirstPartWasGiven(String override, boolean atFile) throws IOException {
    String yaml =
        GRAPH
            .replace("[1, 2, $count, 4]", "a")
            .replace("values: $list", "values: [1]")
            .replace("keep}", "keep, path: $list/$$1}");
    build(yaml, override);
    assertThat(paths)
        .containsExactly((atFile ? folder : Path.of("")).resolve("a/$1").toAbsolutePath());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          type: head      | type: haed         | g.yaml:6: blocks.first.type | did you mean 'head'?
          type: head,     | ``                 | g.yaml:6: blocks.first      | 'type' is missing
          type: head      | type:head          | g.yaml:6: blocks.first      | space after the colon
          samples: $count | sampels: 3         | g.yaml:6: blocks.first      | did you mean 'samples'?
          samples: $count | ``                 | g.yaml:6: blocks.first      | 'samples' is missing
          samples: $count | samples: -1        | g.yaml:6: blocks.first      | 0 or more
          samples: $count | samples: $cuont    | g.yaml:6: blocks.first      | did you mean 'count'?
          count: 3        | count:             | g.yaml:2: variables.count   | --set count=VALUE
          count: 3        | count: $list       | g.yaml:2: variables.count   | defined by itself
          } kHz           | } dB               | g.yaml:2: blocks.source     | not of a rate
          stream: real    | stream: byte       | g.yaml:10:                  | first.out gives byte items but join.in takes real
          -> first ->     | -> frist ->        | g.yaml:10:                  | did you mean 'first'?
          -> first ->     | -> first.input ->  | g.yaml:10:                  | first has no input 'input'; use in
          -> first ->     | -> ->              | g.yaml:10:                  | no block on one side
          -> first ->     | ->                 | g.yaml:6: first             | input in is not connected
          join -> out     | join -> out -> join | g.yaml:10:                 | out has no output
          first -> join   | first -> first -> join | g.yaml:10:              | fed by both
          variables:      | varaibles:         | g.yaml:                     | did you mean 'variables'?
          variables:      | version: 2\\nvariables: | g.yaml:1: version      | upgrade
          join: to        | a.b: to            | g.yaml:8:                   | name a block with
          """)
  void anErrorNamesTheFileLineAndBlock(String good, String bad, String place, String cause) {
    assertThatThrownBy(() -> build(GRAPH.replace(good, bad.replace("\\n", "\n"))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(place, cause);
  }

  @Test
  void twoProvidersMayNotDeclareOneName() {
    assertThatThrownBy(() -> BlockCatalog.of(new PlumbingBlocks(), new PlumbingBlocks()))
        .hasMessageContaining("declare the block type head");
  }

  @Property(tries = 300, seed = "1")
  void aDamagedFileLoadsOrIsRefusedInOneLine(
      @ForAll @IntRange(max = 240) int at,
      @ForAll @IntRange(max = 8) int removed,
      @ForAll
          @StringLength(max = 4)
          @Chars({'$', '{', '}', '[', '-', '>', '.', ':', ',', ' ', '\n', 'a', '0'})
          String inserted)
      throws IOException {
    folder = Files.createTempDirectory("graph");
    try (Flowgraph graph =
        build(GRAPH.substring(0, at) + inserted + GRAPH.substring(at + removed))) {
      assertThat(graph.connections()).hasSize(3);
    } catch (BadInputException refusal) {
      assertThat(refusal.getMessage()).hasLineCount(1).contains("g.yaml");
    } finally {
      Files.delete(folder.resolve("g.yaml"));
      Files.delete(folder);
    }
  }
}
