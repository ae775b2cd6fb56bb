package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Installs a copy of the sources and builds {@code examples/custom-block} against the jars, outside
 * the checkout. The Maven repository is a temporary one that links to the user's for every group
 * but ours, so nothing is fetched twice and none of our jars is left behind.
 */
class CustomBlockProjectIT {
  private static final Path ROOT = Path.of(System.getProperty("lockstep.root"));
  private static final List<String> MODULES =
      List.of("dsp", "flowgraph", "sdr-driver", "calibration", "cli", "benchmarks");

  @TempDir static Path folder;
  private static Path project;
  private static Path jar;

  @BeforeAll
  static void installAndBuild() throws Exception {
    Path sources = folder.resolve("lockstep");
    copy(ROOT.resolve("pom.xml"), sources.resolve("pom.xml"));
    for (String module : MODULES) {
      for (String part : List.of(module + "/pom.xml", module + "/src/main")) {
        copy(ROOT.resolve(part), sources.resolve(part));
      }
    }
    project = folder.resolve("my project");
    for (String part : List.of("pom.xml", "src", "clip.yaml")) {
      copy(ROOT.resolve("examples/custom-block").resolve(part), project.resolve(part));
    }
    String repository = "-Dmaven.repo.local=" + temporaryRepository();
    run(
        sources,
        "mvn",
        "-B",
        "-q",
        repository,
        "-Dquick",
        "-Dmaven.test.skip",
        "-pl",
        "calibration",
        "-am",
        "install");
    run(project, "mvn", "-B", "-q", repository, "package");
    jar = project.resolve("target/clipper.jar");
  }

  /** JUnit would warn of each link as it removed the folder. */
  @AfterAll
  static void unlink() throws IOException {
    try (Stream<Path> entries = Files.walk(folder, 3)) {
      for (Path link : entries.filter(Files::isSymbolicLink).toList()) {
        Files.delete(link);
      }
    }
  }

  private static Path temporaryRepository() throws Exception {
    // This jar is at org/assertj/assertj-core/VERSION/ in the repository that the build uses.
    Path anyJar =
        Path.of(Assertions.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path users = anyJar.resolve("../../../../..").normalize();
    Path repository = folder.resolve("repository");
    link(users, repository, "dev");
    link(users.resolve("dev"), repository.resolve("dev"), "lockstep");
    return repository;
  }

  private static void link(Path from, Path to, String except) throws IOException {
    Files.createDirectories(to);
    try (Stream<Path> entries = Files.isDirectory(from) ? Files.list(from) : Stream.empty()) {
      for (Path entry : entries.filter(path -> !path.endsWith(except)).toList()) {
        Files.createSymbolicLink(to.resolve(entry.getFileName()), entry);
      }
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path target = to.resolve(from.relativize(file));
        Files.createDirectories(target.getParent());
        Files.copy(file, target);
      }
    }
  }

  /** Returns standard output. */
  private static String run(Path directory, String... command) throws Exception {
    Path out = folder.resolve("stdout");
    Path err = folder.resolve("stderr");
    ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
    builder.environment().merge("MAVEN_OPTS", "-XX:TieredStopAtLevel=1", (a, b) -> a + " " + b);
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.exitValue()).as(Files.readString(out) + Files.readString(err)).isZero();
    return Files.readString(out);
  }

  @Test
  void theBlockTakesUnderTwentyFiveLines() throws IOException {
    assertThat(
            Files.readAllLines(project.resolve("src/main/java/com/example/clipper/Clipper.java")))
        .hasSizeLessThan(25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--add-modules=jdk.incubator.vector", "-Dno.incubator"})
  void theProgramRunsWithAndWithoutTheIncubatorFlag(String flag) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> lines = run(project, java, flag, "-jar", jar.toString()).lines().toList();
    assertThat(lines).hasSize(9);
    for (int n = 0; n < 9; n++) {
      double expected = Math.max(-0.8, Math.min(0.8, Math.cos(2 * Math.PI * n / 9)));
      assertThat(Double.parseDouble(lines.get(n))).isCloseTo(expected, within(1e-3));
    }
  }

  @Test
  void thePluginAddsItsBlockAndItsSamplesHaveStandardOutputToThemselves() throws Exception {
    Path graph = project.resolve("clip.yaml");
    assertThat(Cli.run("graph", graph).refusal()).contains("clipper");
    assertThat(Cli.run("blocks", "clipper", "--plugin", jar).ok().out()).contains("limit");
    Process process = Cli.process("graph", graph, "--plugin", jar).start();
    byte[] bytes = process.getInputStream().readAllBytes();
    assertThat(process.waitFor()).isZero();
    float[] clipped = new float[bytes.length / Float.BYTES];
    GraphCommandTest.floats(bytes).get(clipped);
    assertThat(clipped).containsExactly(-0.5f, -0.25f, 0.25f, 0.5f);
  }

  @Test
  void thePluginsAlgorithmFormsABeamOnSamples() {
    Cli.Result result =
        Cli.run(
            "run",
            "--plugin",
            jar,
            "--set",
            "algorithm.type=take-turns",
            "--out",
            folder.resolve("run"),
            "--json");
    assertThat(result.json().get("gain").asDouble()).isGreaterThan(0.9);
  }

  @Test
  void thePluginAddsItsAlgorithm() {
    JsonNode gain =
        Cli.run(
                "simulate",
                "--plugin",
                jar,
                "--algorithm",
                "take-turns",
                "--transmitters",
                4,
                "--slots",
                400,
                "--trials",
                20,
                "--seed",
                1,
                "--json")
            .json()
            .get("mean_gain");
    assertThat(gain.get(gain.size() - 1).asDouble()).isGreaterThan(0.98);
  }
}
