package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lockstep.cli.release.Releases;
import java.io.IOException;
import java.io.InputStream;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens copies of what each release stored, through the commands alone. */
class StoredByReleasesTest {
  private static final String RELEASES = "dev.lockstep.cli.release.Releases#folders";

  @TempDir Path folder;

  static List<Path> runs() throws IOException {
    List<Path> runs = new ArrayList<>();
    for (Path release : Releases.folders()) {
      runs.addAll(list(release.resolve("runs")));
    }
    return runs;
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aRunReplaysWithTheSameDecisions(Path stored) throws IOException {
    Path run = copyRun(stored);
    List<String> rows = Files.readAllLines(run.resolve("slots.csv"));
    JsonNode result = Cli.run("replay", run, "--json").json();
    assertThat(result.get("slots").asInt()).isEqualTo(rows.size() - 1);
    assertThat(result.get("differing").asInt()).isZero();
    assertThat(result.get("matching").asLong())
        .isPositive()
        .isEqualTo(rows.stream().filter(row -> row.matches(".*,steering,\\d.*")).count());
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aRunsRecordingOpensAndItsExperimentRunsAsBefore(Path stored) throws IOException {
    Path run = copyRun(stored);
    JsonNode summary = read(run.resolve("summary.json"));
    assertThat(Cli.run("info", run.resolve("received.sigmf-meta"), "--json").json().get("samples"))
        .isEqualTo(summary.get("samples_recorded"));
    JsonNode again =
        Cli.run("run", run.resolve("experiment.yaml"), "--out", folder.resolve("again"), "--json")
            .json();
    assertThat(again.get("slots")).isEqualTo(summary.get("slots"));
    assertThat(again.get("gain").asDouble())
        .isCloseTo(summary.get("gain").asDouble(), within(0.01));
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void anAnalysisIsRecognisedAndKeepsItsKeysAndColumns(Path release) throws IOException {
    Path stored = release.resolve("analysis");
    Path analysis = copy(stored);
    Path recording = release.resolve("runs/sweep/received.sigmf-meta");
    Cli.run("analyze", recording, "--bins", 256, "--out", analysis, "--force").ok();
    JsonNode before = read(stored.resolve("analysis.json"));
    JsonNode now = read(analysis.resolve("analysis.json"));
    before.fieldNames().forEachRemaining(key -> assertThat(now.has(key)).as(key).isTrue());
    for (String key : List.of("samples", "slots", "mean_power_dbfs", "peak", "dc_i")) {
      assertThat(now.get(key).asDouble())
          .as(key)
          .isCloseTo(before.get(key).asDouble(), within(1e-5));
    }
    for (String name : List.of("slots.csv", "power.csv", "spectrum.csv")) {
      assertThat(analysis.resolve(name))
          .content()
          .startsWith(Files.readAllLines(stored.resolve(name)).get(0));
    }
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void aGraphOfBeamformingBlocksGivesTheSameAmplitudes(Path release) throws IOException {
    Path graph = Files.copy(release.resolve("beamforming-loop.yaml"), folder.resolve("g.yaml"));
    Cli.run("graph", graph, "--set", "samples=100000").ok();
    assertThat(floats(folder.resolve("amplitude.f32")))
        .hasSize(200)
        .containsExactly(floats(release.resolve("amplitude.f32")), within(1e-3f));
  }

  /** The experiment names its message by an absolute path, which the copy's must replace. */
  private Path copyRun(Path stored) throws IOException {
    Path run = copy(stored);
    Path message = stored.resolve("../../message/tx0.sigmf-meta").normalize();
    String path = new ObjectMapper().writeValueAsString(message.toString());
    Path experiment = run.resolve("experiment.yaml");
    String text = Files.readString(experiment);
    Files.writeString(
        experiment,
        text.replaceAll("\"?/[^ \"]*tx0.sigmf-meta\"?", Matcher.quoteReplacement(path)));
    return run;
  }

  private Path copy(Path stored) throws IOException {
    Path copy = Files.createDirectory(folder.resolve(stored.getFileName()));
    for (Path file : list(stored)) {
      String name = file.getFileName().toString();
      try (InputStream raw = Files.newInputStream(file);
          InputStream in = name.endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
        Files.copy(in, copy.resolve(name.replace(".gz", "")));
      }
    }
    return copy;
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  private static JsonNode read(Path file) throws IOException {
    return new ObjectMapper().readTree(file.toFile());
  }

  private static float[] floats(Path file) throws IOException {
    FloatBuffer buffer = GraphCommandTest.floats(Files.readAllBytes(file));
    float[] values = new float[buffer.limit()];
    buffer.get(values);
    return values;
  }
}
