package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs one program at a time on the virtual HackRF boards of {@code fixtures/virtual-bench}.
 *
 * <pre>{@code
 * try (VirtualBench bench = new VirtualBench(folder).set("BENCH_PPM", 20)) {
 *   bench.lockstep("run", VirtualBench.FOUR_BOARDS, "--transmit").finish().ok();
 *   assertThat(bench.score(10, 19).gain()).isGreaterThan(0.9);
 * }
 * }</pre>
 */
final class VirtualBench implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("lockstep.root"));
  static final Path FIXTURE = ROOT.resolve("fixtures/virtual-bench");
  static final Path FOUR_BOARDS = FIXTURE.resolve("four-boards.yaml");

  private static final long PATIENCE_SECONDS = 300;
  private static final Pattern SCORE =
      Pattern.compile(
          "per second: (.*)\nshortfalls: (\\d+)\nleft transmitting: (\\d+)\ngain (\\S+) from (\\d+) ");

  private final Path folder;
  private final Path truth;
  private final Map<String, String> environment = new HashMap<>();
  private final List<String> javaOptions = new ArrayList<>();
  private Process process;

  /** What the bench's {@code score} prints. */
  record Score(
      double gain,
      int transmitters,
      int shortfalls,
      int leftTransmitting,
      List<Double> perSecond) {}

  /**
   * Takes the folder that programs run in. The air runs at a quarter of real time, so that a busy
   * machine fails no test, unless {@code BENCH_SPEED} is set here or in the environment. The
   * system's SoapySDR modules are hidden.
   */
  VirtualBench(Path folder) {
    this.folder = folder;
    truth = folder.resolve("truth.csv");
    set("BENCH_TRUTH", truth);
    set("BENCH_SPEED", System.getenv().getOrDefault("BENCH_SPEED", "0.25"));
    set("SOAPY_SDR_ROOT", folder);
    set("SOAPY_SDR_PLUGIN_PATH", folder);
  }

  /** Sets an environment variable, such as one of those in the bench's README. */
  VirtualBench set(String variable, Object value) {
    environment.put(variable, String.valueOf(value));
    return this;
  }

  /** Sets the variables of one of the bench's rooms, such as {@code crystals}. */
  VirtualBench room(String name) throws IOException {
    for (String line : Files.readAllLines(FIXTURE.resolve("rooms").resolve(name))) {
      String[] pair = line.split("=", 2);
      set(pair[0], pair[1]);
    }
    return this;
  }

  /** Lets SoapySDR see its real HackRF module, and still no other of the system's. */
  VirtualBench withSoapyHackRf() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("/usr/lib"))) {
      return set(
          "SOAPY_SDR_PLUGIN_PATH",
          folders
              .map(each -> each.resolve("SoapySDR/modules0.8/libHackRFSupport.so"))
              .filter(Files::exists)
              .findFirst()
              .orElseThrow(() -> new AssertionError("install soapysdr0.8-module-hackrf")));
    }
  }

  /** Makes {@link #java} start fast and run slowly, which suits a run of under a second. */
  VirtualBench brief() {
    return option("-Dlockstep.vector=false").option("-XX:TieredStopAtLevel=1");
  }

  /** Gives {@link #java} an option for its JVM. */
  VirtualBench option(String option) {
    javaOptions.add(option);
    return this;
  }

  /** Starts the checkout's launcher. */
  VirtualBench lockstep(Object... arguments) throws IOException {
    return start(words(List.of(ROOT.resolve("lockstep").toString()), arguments));
  }

  /** Starts a JVM on a main class of the code under test, or of the tests. */
  VirtualBench java(Class<?> main, Object... arguments) throws IOException {
    List<String> java = new ArrayList<>(Cli.process().command());
    java.set(java.size() - 1, main.getName());
    java.addAll(1, javaOptions);
    return start(words(java, arguments));
  }

  /** Starts any program, such as {@code hackrf_transfer}. */
  VirtualBench program(Object... command) throws IOException {
    return start(words(List.of(), command));
  }

  private static List<String> words(List<String> first, Object... rest) {
    List<String> words = new ArrayList<>(first);
    Arrays.stream(rest).map(String::valueOf).forEach(words::add);
    return words;
  }

  private VirtualBench start(List<String> command) throws IOException {
    close();
    Files.deleteIfExists(truth);
    // A shell ignores SIGINT in its background jobs, and their children would inherit that.
    List<String> wrapper =
        List.of("env", "--default-signal=INT", FIXTURE.resolve("with-bench").toString());
    ProcessBuilder builder = new ProcessBuilder(words(wrapper, command.toArray()));
    builder.environment().putAll(environment);
    builder.directory(folder.toFile());
    builder.redirectOutput(folder.resolve("stdout").toFile());
    process = builder.redirectError(folder.resolve("stderr").toFile()).start();
    return this;
  }

  /** Waits for the program's end. */
  Cli.Result finish() throws IOException, InterruptedException {
    assertThat(process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS))
        .as("the program ended")
        .isTrue();
    return new Cli.Result(
        process.exitValue(),
        Files.readAllBytes(folder.resolve("stdout")),
        Files.readString(folder.resolve("stderr")));
  }

  /** Sends a signal, such as {@code INT} or {@code TERM}. */
  VirtualBench signal(String name) throws IOException, InterruptedException {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -s " + name + " " + process.pid())
                .start()
                .waitFor())
        .isZero();
    return this;
  }

  /** Returns the events so far without their times, such as {@code board 1 transmit}. */
  List<String> events() throws IOException {
    List<String> lines = Files.exists(truth) ? Files.readAllLines(truth) : List.of();
    return lines.stream()
        .filter(line -> line.startsWith("#") && !line.contains(" ppm "))
        .map(line -> line.replaceFirst("# \\S+ ", ""))
        .toList();
  }

  /** Waits until an event has happened. */
  VirtualBench await(String event) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!events().contains(event) && System.nanoTime() < deadline) {
      if (process.waitFor(20, TimeUnit.MILLISECONDS)) {
        break;
      }
    }
    assertThat(events()).as(Files.readString(folder.resolve("stderr"))).contains(event);
    return this;
  }

  /** Scores the true beam between two of the bench's times, in seconds. */
  Score score(double fromSeconds, double toSeconds) throws IOException {
    List<String> command =
        words(List.of("/usr/bin/python3"), FIXTURE.resolve("score"), truth, fromSeconds, toSeconds);
    String text =
        new String(
            new ProcessBuilder(command)
                .redirectErrorStream(true)
                .start()
                .getInputStream()
                .readAllBytes());
    Matcher found = SCORE.matcher(text);
    assertThat(found.find()).as(text).isTrue();
    return new Score(
        Double.parseDouble(found.group(4)),
        Integer.parseInt(found.group(5)),
        Integer.parseInt(found.group(2)),
        Integer.parseInt(found.group(3)),
        Arrays.stream(found.group(1).split(" "))
            .filter(word -> !word.isEmpty())
            .map(Double::valueOf)
            .toList());
  }

  /** Kills the program if it still runs. */
  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly();
    }
  }
}
