package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No command loses a file, even with {@code --force}. */
class FileGuardTest {
  private static final String SHORT = "duration=30ms";

  @TempDir Path folder;
  private Path capture;

  @BeforeEach
  void writeACapture() throws IOException {
    byte[] noise = new byte[8000];
    new Random(1).nextBytes(noise);
    capture = Files.write(folder.resolve("in_1Msps.cs8"), noise);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"in_1Msps.cs8", "soft.cs8", "hard.cs8", "here/in_1Msps.cs8", "graph.yaml"})
  void aSinkNeverReplacesWhatTheGraphReads(String name) throws IOException {
    Files.createSymbolicLink(folder.resolve("soft.cs8"), capture);
    Files.createLink(folder.resolve("hard.cs8"), capture);
    Files.createSymbolicLink(folder.resolve("here"), folder);
    Path graph = graph(name, "other.cs8");
    assertThat(refusal("graph", graph)).contains("its own input");
    assertThat(refusal("graph", graph, "--check")).contains("its own input");
  }

  @ParameterizedTest
  @CsvSource({"two.sigmf-data,two.sigmf-meta", "a.cs8,./a.cs8", "a.cs8,here/a.cs8", "'-','-'"})
  void twoSinksNeverShareAFile(String one, String other) throws IOException {
    Files.createSymbolicLink(folder.resolve("here"), folder);
    assertThat(refusal("graph", graph(one, other))).containsPattern("its own (name|path)");
  }

  @Test
  void anyNumberOfSinksMayDiscard() throws IOException {
    Cli.run("graph", graph("/dev/null", "/dev/null")).ok();
  }

  @ParameterizedTest
  @ValueSource(strings = {"tx0.cf32", "tx9.cf32"})
  void generateNeitherReplacesNorDeletesItsMessage(String name) throws IOException {
    Cli.run("convert", capture, folder.resolve(name)).ok();
    Path experiment =
        Files.writeString(
            folder.resolve("e.yaml"),
            "duration: 30ms\nmessage: {type: recording, rate: 100k, path: " + name + "}\n");
    Map<Path, Integer> before = contents();
    Cli.Result result = Cli.run("generate", experiment, "--out", folder, "--force");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(name, "its own input");
    assertThat(contents()).isEqualTo(before);
  }

  @Test
  void aRunNeverRewritesItsExperiment() throws IOException {
    Path experiment = Files.writeString(folder.resolve("experiment.yaml"), "duration: 30ms # Mine");
    assertThat(refusal("run", experiment, "--out", folder)).contains("its own input");
  }

  @Test
  void aStoredRunCanBeRepeatedInPlaceButNotChanged() throws IOException {
    Path run = run();
    Path stored = run.resolve("experiment.yaml");
    Cli.run("run", stored, "--out", run, "--force").ok();
    assertThat(refusal("run", stored, "--out", run, "--set", "seed=7")).contains("its own input");
  }

  @Test
  void noCommandReplacesTheFilesOfAnotherKindOfFolder() throws IOException {
    Path run = run();
    Path recording = run.resolve("received.sigmf-meta");
    Path link = Files.createSymbolicLink(folder.resolve("link.cf32"), run.resolve("slots.csv"));
    Path analysis = folder.resolve("analysis");
    Cli.run("analyze", capture, "--out", analysis).ok();
    Cli.run("analyze", capture, "--out", analysis, "--force").ok();
    assertThat(refusal("analyze", recording, "--out", run)).contains("a run folder");
    assertThat(refusal("convert", capture, recording)).contains("a run folder");
    assertThat(refusal("convert", capture, link)).contains("a run folder");
    assertThat(refusal("run", "--set", SHORT, "--out", analysis)).contains("an analysis folder");
    assertThat(refusal("replay", run, "--out", analysis.resolve("slots.csv")))
        .contains("an analysis folder");
    Cli.run("replay", run).ok();
  }

  @Test
  void replacedFilesKeepTheirPermissions() throws IOException {
    Path run = run();
    Path copy = Files.createFile(folder.resolve("copy.cs16"));
    List<Path> files =
        List.of(
            copy,
            run.resolve("slots.csv"),
            run.resolve("report.html"),
            run.resolve("received.sigmf-data"));
    for (Path file : files) {
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--rw----"));
    }
    Cli.run("convert", capture, copy, "--force").ok();
    Cli.run("run", "--set", SHORT, "--out", run, "--force").ok();
    for (Path file : files) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .as(file.toString())
          .isEqualTo("r--rw----");
    }
  }

  private Path run() {
    Path run = folder.resolve("run");
    Cli.run("run", "--set", SHORT, "--out", run).ok();
    return run;
  }

  private Path graph(String one, String other) throws IOException {
    return Files.writeString(
        folder.resolve("graph.yaml"),
        """
        blocks:
          in: {type: file_source, path: in_1Msps.cs8}
          one: {type: file_sink, format: cs8, path: "%s"}
          other: {type: file_sink, format: cs8, path: "%s"}
        connections: [in -> one, in -> other]
        """
            .formatted(one, other));
  }

  /** Runs a command with {@code --force}, and checks that it is refused and changes no file. */
  private String refusal(Object... arguments) throws IOException {
    Map<Path, Integer> before = contents();
    String line =
        Cli.run(Stream.concat(Arrays.stream(arguments), Stream.of("--force")).toArray()).refusal();
    assertThat(contents()).isEqualTo(before);
    return line;
  }

  private Map<Path, Integer> contents() throws IOException {
    Map<Path, Integer> hashes = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        hashes.put(file, Arrays.hashCode(Files.readAllBytes(file)));
      }
    }
    return hashes;
  }
}
