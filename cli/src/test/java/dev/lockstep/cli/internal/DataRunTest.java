package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.loop.ClosedLoop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataRunTest {
  static final Path EXAMPLE = VirtualBench.ROOT.resolve("examples/send-a-file.yaml");

  @TempDir Path folder;

  static Path randomFile(Path folder, int bytes) throws IOException {
    byte[] contents = new byte[bytes];
    new Random(1).nextBytes(contents);
    return Files.write(folder.resolve("sent"), contents);
  }

  @Test
  void eightDeliverAFileThatTheRecordingAloneGivesAgain() throws IOException {
    Path sent = randomFile(folder, 10_000);
    Path run = folder.resolve("run");
    JsonNode data =
        Cli.run("run", EXAMPLE, "--set", "message.path=" + sent, "--out", run, "--json")
            .json()
            .get("data");
    assertThat(run.resolve("received.bin")).hasSameBinaryContentAs(sent);
    assertThat(data.get("complete").asBoolean()).isTrue();
    assertThat(data.get("bytes").asLong()).isEqualTo(10_000);
    assertThat(data.get("packets").asLong()).isEqualTo(20);
    assertThat(data.get("packets_alone").toString()).isEqualTo("0");
    assertThat(data.get("bits_per_second").asDouble()).isBetween(200e3, 235e3);
    assertThat(run.resolve("report.html"))
        .content()
        .contains("Packets arriving", "one transmitter alone");

    Files.delete(sent);
    Files.delete(run.resolve("slots.csv"));
    Path again = folder.resolve("again");
    Cli.run("replay", run, "--data", again).ok();
    assertThat(again).hasSameBinaryContentAs(run.resolve("received.bin"));
    assertThat(Cli.run("replay", run, "--data", again).refusal()).contains("already exists");
    assertThat(Cli.run("replay", run, "--data", run.resolve("summary.json"), "--force").refusal())
        .contains("the run's own files");
  }

  @Test
  void oneAloneFailsAndLeavesNoFileOfAnEarlierRun() throws IOException {
    Path run = folder.resolve("run");
    Path quiet =
        Files.writeString(
            folder.resolve("one.yaml"),
            "{transmitters: 1, duration: 0.6 s, message: {type: data, path: sent}}");
    Path sent = randomFile(folder, 0);
    Cli.run("run", quiet, "--out", run).ok();
    assertThat(run.resolve("received.bin")).hasSameBinaryContentAs(sent);

    Cli.Result result = Cli.run("run", quiet, "--set", "air.snr=-12dB", "--out", run, "--force");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("no packet arrived", "received.partial", "missing.txt");
    assertThat(run.resolve("received.bin")).doesNotExist();
    JsonNode data = new ObjectMapper().readTree(run.resolve("summary.json").toFile()).get("data");
    assertThat(data.get("packets").asLong()).isZero();
    assertThat(data.get("packets_lost").asLong()).isPositive();
  }

  @Test
  void aSimulationNeedsNoFolder() throws IOException {
    Experiment experiment =
        Experiment.of(
            "transmitters=2",
            "algorithm=direct",
            "message={type: data, path: '" + randomFile(folder, 1) + "'}");
    assertThat(ClosedLoop.simulate(experiment).complete()).isTrue();
  }

  @Test
  void aLoopBuiltByHandReceivesTheFile() throws IOException {
    Path sent = randomFile(folder, 2048);
    Path beam = GraphExamplesTest.EXAMPLES.resolve("beam");
    Files.copy(beam.resolve("transmitter.yaml"), folder.resolve("transmitter.yaml"));
    Files.writeString(
        folder.resolve("experiment.yaml"),
        "{transmitters: 4, algorithm: direct, message: {type: data, path: sent}}");
    String blocks =
        """
          heard: {type: message_output, experiment: $experiment}
          file: {type: data_receiver, experiment: $experiment, path: got}
        connections:
          - deframer -> heard -> file -> controller.requests
          - controller.reports -> heard
        """;
    String graph = Files.readString(beam.resolve("loop.yaml")).replace("connections:\n", blocks);
    Cli.run("graph", Files.writeString(folder.resolve("loop.yaml"), graph)).ok();
    assertThat(folder.resolve("got")).hasSameBinaryContentAs(sent);
  }
}
