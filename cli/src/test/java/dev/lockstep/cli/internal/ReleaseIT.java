package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds release 0.1.0 from the history, and has it work with today's commands. */
class ReleaseIT {
  private static final String COMMIT = "72eca10";
  private static final Path ROOT = Path.of(System.getProperty("lockstep.root"));
  private static final Path JDK = Path.of(System.getProperty("java.home"), "bin");

  @TempDir static Path release;
  @TempDir Path folder;

  @BeforeAll
  static void buildTheRelease() throws Exception {
    Path archive = release.resolve("sources.tar");
    assumeTrue(
        status(ROOT, "git", "archive", "--output", archive, COMMIT) == 0,
        "this copy has no commit " + COMMIT + "; get the history with 'git fetch --unshallow'");
    run(release, "tar", "-xf", archive);
    run(release, release.resolve("lockstep"), "--version");
  }

  @Test
  void itsTransmitterFormsABeamWithTodaysReceiverAndTransmitter() throws Exception {
    Path keys = ROOT.resolve("fixtures/release-0.1.0/throwaway-keys");
    String yaml =
        "{version: 1, transmitters: 2, clock: independent, sample_rate: 500 kS/s, duration: 1 h,"
            + " air: {phases: [0 deg, 170 deg]}, record: {limit: 0}, feedback: {keys: '%s'}}";
    try (Deployment nodes = new Deployment(folder, yaml.formatted(keys))) {
      nodes.start("air", "air");
      nodes.start("rx", "rx");
      List<String> old = new ArrayList<>(List.of(release.resolve("lockstep").toString()));
      Stream.of(nodes.command("tx", "--index", 0)).forEach(word -> old.add(word.toString()));
      nodes.start("tx0", new ProcessBuilder(old));
      nodes.startTransmitter(1);
      nodes.await("tx0", "in step");
      nodes.await("tx1", "in step");
      int good = 0;
      for (int second = 0; second < 20 && good < 3; second++) {
        Deployment.Second now = nodes.nextSecond();
        good = now.gain() >= 0.95 && now.roster().equals("tx0 sending, tx1 sending") ? good + 1 : 0;
      }
      assertThat(good).as(nodes.log("air")).isEqualTo(3);
    }
  }

  @Test
  void itsExamplePluginLoadsUnchanged() throws Exception {
    Path example = release.resolve("examples/custom-block");
    Path classes = folder.resolve("classes");
    List<Object> javac = new ArrayList<>(List.of(JDK.resolve("javac"), "-d", classes));
    javac.addAll(List.of("-cp", release.resolve("cli/target/launcher/lib") + "/*"));
    try (Stream<Path> sources = Files.list(example.resolve("src/main/java/com/example/clipper"))) {
      sources.forEach(javac::add);
    }
    run(example, javac.toArray());
    Path jar = folder.resolve("clipper.jar");
    run(
        example,
        JDK.resolve("jar"),
        "cf",
        jar,
        "-C",
        classes,
        ".",
        "-C",
        "src/main/resources",
        ".");

    Process graph = Cli.process("graph", example.resolve("clip.yaml"), "--plugin", jar).start();
    float[] clipped = new float[4];
    GraphCommandTest.floats(graph.getInputStream().readAllBytes()).get(clipped);
    assertThat(graph.waitFor()).isZero();
    assertThat(clipped).containsExactly(-0.5f, -0.25f, 0.25f, 0.5f);

    Cli.Result beam =
        Cli.run(
            "run",
            "--plugin",
            jar,
            "--set",
            "algorithm=take-turns",
            "--out",
            folder.resolve("run"),
            "--json");
    assertThat(beam.json().get("gain").asDouble()).isGreaterThan(0.9);
  }

  private static void run(Path directory, Object... command) throws Exception {
    assertThat(status(directory, command)).as(Files.readString(release.resolve("log"))).isZero();
  }

  private static int status(Path directory, Object... command) throws Exception {
    ProcessBuilder builder = new ProcessBuilder(Stream.of(command).map(String::valueOf).toList());
    builder.directory(directory.toFile()).redirectErrorStream(true);
    Process process = builder.redirectOutput(release.resolve("log").toFile()).start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).isTrue();
      return process.exitValue();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
