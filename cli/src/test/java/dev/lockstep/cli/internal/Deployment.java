package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The air, a receiver and transmitters as separate processes, on free loopback ports. */
final class Deployment implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 240;
  private static final Pattern SECOND = Pattern.compile("s  gain (\\S+)  (.*)\n");

  final Path experiment;
  final int airPort;
  final int feedbackPort;
  private final Path folder;
  private final Map<String, Process> processes = new HashMap<>();

  /** One second of the air: the true gain, and what the air says of each transmitter. */
  record Second(double gain, String roster) {}

  Deployment(Path folder, String yaml) throws IOException {
    this.folder = folder;
    experiment = Files.writeString(folder.resolve("experiment.yaml"), yaml);
    try (ServerSocket air = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        ServerSocket feedback = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      airPort = air.getLocalPort();
      feedbackPort = feedback.getLocalPort();
    }
  }

  /** Returns a command with this deployment's file and ports. */
  Object[] command(String command, Object... options) {
    List<Object> words = new ArrayList<>(List.of(command, experiment, "--air-port", airPort));
    words.addAll(List.of("--set", "feedback.address=127.0.0.1:" + feedbackPort));
    words.addAll(List.of(options));
    return words.toArray();
  }

  void start(String name, String command, Object... options) throws IOException {
    start(name, Cli.process(command(command, options)));
  }

  void start(String name, ProcessBuilder builder) throws IOException {
    builder.directory(folder.toFile()).redirectOutput(folder.resolve(name + ".out").toFile());
    processes.put(name, builder.redirectError(folder.resolve(name + ".err").toFile()).start());
  }

  void startTransmitter(int index) throws IOException {
    start("tx" + index, "tx", "--index", index);
  }

  void kill(String name) throws InterruptedException {
    processes.get(name).destroyForcibly().waitFor();
  }

  void terminate(String name) {
    processes.get(name).destroy();
  }

  boolean isAlive(String name) {
    return processes.get(name).isAlive();
  }

  Cli.Result finish(String name) throws IOException, InterruptedException {
    Process process = processes.get(name);
    assertThat(process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)).as(log(name)).isTrue();
    byte[] out = Files.readAllBytes(folder.resolve(name + ".out"));
    return new Cli.Result(process.exitValue(), out, log(name));
  }

  String log(String name) throws IOException {
    return Files.readString(folder.resolve(name + ".err"));
  }

  /** Waits until a process has printed some text. */
  void await(String name, String text) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!log(name).contains(text) && isAlive(name) && System.nanoTime() < deadline) {
      Thread.sleep(20);
    }
    assertThat(log(name)).contains(text);
  }

  /** Waits for the end of the second that the air is in, and returns it. */
  Second nextSecond() throws IOException, InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    int past = seconds().size();
    while (seconds().size() == past && isAlive("air") && System.nanoTime() < deadline) {
      Thread.sleep(20);
    }
    assertThat(seconds()).as(log("air")).hasSizeGreaterThan(past);
    MatchResult line = seconds().get(past);
    return new Second(Double.parseDouble(line.group(1)), line.group(2));
  }

  private List<MatchResult> seconds() throws IOException {
    return SECOND.matcher(log("air")).results().toList();
  }

  @Override
  public void close() {
    for (Process process : processes.values()) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
  }
}
