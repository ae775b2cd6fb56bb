package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Installs Lockstep as users do: far from the checkout, in a path with spaces, in German. */
class InstallIT {
  private static final Path ROOT = Path.of(System.getProperty("lockstep.root"));

  @TempDir static Path temporary;
  private static Path home;

  private record Started(Process process, Path out, Path err) {
    Cli.Result finish() throws IOException, InterruptedException {
      boolean ended = process.waitFor(5, TimeUnit.MINUTES);
      process.destroyForcibly();
      assertThat(ended).as("ended in time").isTrue();
      return new Cli.Result(process.exitValue(), Files.readAllBytes(out), Files.readString(err));
    }
  }

  @BeforeAll
  static void makeAGermanLocale() throws Exception {
    home = Files.createDirectory(temporary.resolve("Meine Versuche"));
    run("localedef", "-i", "de_DE", "-f", "UTF-8", temporary.resolve("de_DE.UTF-8")).ok();
    assertThat(run("locale", "decimal_point").ok().out()).isEqualTo(",\n");
  }

  @Test
  void theArchiveRunsOnEveryJdk() throws Exception {
    Path archive = only(ROOT.resolve("cli/target"), "lockstep-*.tar.gz");
    Path installed = Files.createDirectory(home.resolve("das Archiv"));
    run("tar", "-xzf", archive, "--strip-components=1", "-C", installed).ok();
    assertThat(installed.resolve("docs/runs.md")).isRegularFile();
    assertThat(installed.resolve("examples")).isNotEmptyDirectory();
    assertThat(installed.resolve("bin/lockstep.cmd")).content().startsWith("@echo off\r\n");

    Path launcher = installed.resolve("bin/lockstep");
    formsABeamOnEveryJdk(launcher);
    assertThat(run(launcher, "run", "missing.yaml").refusal()).contains("missing.yaml");
    assertThat(run("env", "JAVA_OPTS=-XX:+UseG1GC -Xmx64m", launcher, "-V").ok().err()).isEmpty();
    assertThat(run("env", "JAVA_HOME=" + home, launcher).err())
        .contains("JAVA_HOME")
        .hasLineCount(1);
  }

  @Test
  void aCloneBuildsItselfOnceAndAgainWhenASourceChanges() throws Exception {
    Path clone = cloneTheWorkingTree();
    Path link =
        Files.createSymbolicLink(home.resolve("link"), home.relativize(clone.resolve("lockstep")));
    for (Started each : List.of(start(link, "-V"), start(link, "-V"), start(link, "-V"))) {
      Cli.Result result = each.finish().ok();
      assertThat(result.out()).matches("lockstep \\d.*\n");
      assertThat(result.err()).isEmpty();
    }
    formsABeamOnEveryJdk(link);
    // The clone's path has spaces, from which JDK 17 archives no class of a jar.
    Path plain = VirtualBench.ROOT.resolve("lockstep");
    assertThat(run("env", "JAVA_OPTS=", plain, "-V").ok().out()).startsWith("lockstep");
    assertThat(run("env", "JAVA_OPTS=-Xlog:class+load", plain, "-V").ok().out())
        .contains("dev.lockstep.cli.internal.Main source: shared objects file");
    for (Path jdk : jdks()) {
      String java = "JAVA_HOME=" + jdk;

      // The archive does not suit this option, which must not show in the result.
      assertThat(run("env", java, "JAVA_OPTS=-XX:-UseCompressedOops", link, "-V").ok().out())
          .matches("lockstep \\d.*\n");
    }

    // This command waits for its input, and so loads most of its classes after the rebuild.
    Path builds = clone.resolve("target/launcher/builds");
    Path first = only(builds, "*");
    Started waiting = start(link, "info", "-", "--format", "cs8", "--rate", "1M", "--json");
    Path style = clone.resolve("cli/src/main/resources/dev/lockstep/cli/internal/page/page.css");
    run(link, "-V").ok();
    Files.writeString(style, "/* edited */\n", StandardOpenOption.APPEND);
    run(link, "run", "--set", "duration=0.1s", "--out", "edited").ok();
    assertThat(home.resolve("edited/report.html")).content().contains("/* edited */");
    assertThat(first).isDirectory();
    try (var samples = waiting.process().getOutputStream()) {
      samples.write(new byte[] {1, 2, 3, 4});
    }
    assertThat(waiting.finish().json().get("samples").asInt()).isEqualTo(2);
  }

  private static void formsABeamOnEveryJdk(Path launcher) throws Exception {
    for (Path jdk : jdks()) {
      Path folder = Files.createTempDirectory(home, "Lauf ");
      Cli.Result result =
          run("env", "JAVA_HOME=" + jdk, launcher, "run", "--json", "--out", folder);
      assertThat(result.json().get("gain").asDouble()).isGreaterThanOrEqualTo(0.95);
      assertThat(result.err()).doesNotContainIgnoringCase("warning");
      assertThat(folder.resolve("report.html")).content().containsPattern("<dd>[01]\\.\\d+</dd>");
      List<String> rows = Files.readAllLines(folder.resolve("slots.csv"));
      assertThat(rows.stream().map(row -> row.split(",", -1).length).distinct()).hasSize(1);
    }
  }

  /** Returns this JDK, and JDK 25 where it is installed. */
  private static List<Path> jdks() throws IOException {
    List<Path> jdks = new ArrayList<>(List.of(Path.of(System.getProperty("java.home"))));
    if (System.getenv("JAVA25_HOME") != null) {
      jdks.add(Path.of(System.getenv("JAVA25_HOME")));
    } else if (Files.isDirectory(Path.of("/usr/lib/jvm"))) {
      try (Stream<Path> installed = Files.list(Path.of("/usr/lib/jvm"))) {
        installed
            .filter(jdk -> jdk.toString().contains("-25") && Files.exists(jdk.resolve("bin/java")))
            .limit(1)
            .forEach(jdks::add);
      }
    }
    return jdks;
  }

  /** Commits the files as they are now to a repository of the test's own, and clones that. */
  private static Path cloneTheWorkingTree() throws Exception {
    Path origin = temporary.resolve("origin.git");
    run("git", "init", "--bare", origin).ok();
    String script =
        "export GIT_DIR=\"$0\" GIT_WORK_TREE=\"$1\"; cd \"$1\" && git add -A && git -c user.name=test"
            + " -c user.email=test@localhost -c commit.gpgSign=false commit --no-verify -qm test";
    run("sh", "-c", script, origin, ROOT).ok();
    run("git", "clone", origin.toUri(), "der Klon").ok();
    return home.resolve("der Klon");
  }

  private static Path only(Path folder, String glob) throws IOException {
    List<Path> found = new ArrayList<>();
    try (var matches = Files.newDirectoryStream(folder, glob)) {
      matches.forEach(found::add);
    }
    assertThat(found).hasSize(1);
    return found.get(0);
  }

  private static Cli.Result run(Object... command) throws IOException, InterruptedException {
    return start(command).finish();
  }

  private static Started start(Object... command) throws IOException {
    Path out = Files.createTempFile(temporary, "out", "");
    Path err = Files.createTempFile(temporary, "err", "");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList());
    builder.directory(home.toFile()).redirectOutput(out.toFile()).redirectError(err.toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("GIT_"));
    if (Files.exists(temporary.resolve("de_DE.UTF-8"))) {
      builder.environment().put("LOCPATH", temporary.toString());
      builder.environment().put("LC_ALL", "de_DE.UTF-8");
    }
    return new Started(builder.start(), out, err);
  }
}
