package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The user's own signal through a beam of four on independent clocks, judged by other tools. */
@Timeout(300)
class OwnSignalIT {
  private static final Path SCRIPT = VirtualBench.ROOT.resolve("cli/src/test/python/own_signal.py");
  private static final String EXPERIMENT =
      """
      clock: independent
      algorithm: direct
      air: {snr: 25 dB}
      record: {limit: 0}
      message: {type: graph, path: source.yaml}
      receiver: {radio: sim, graph: sink.yaml}
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeTheGraphs() throws Exception {
    Files.writeString(folder.resolve("experiment.yaml"), EXPERIMENT);
    source("{type: file_source, path: sent.cf32, sample_rate: 200 kS/s}");
    sink("{type: file_sink, path: got.cf32}");
    assertThat(python("noise", "sent.cf32", "2").waitFor()).isZero();
  }

  private void source(String block) throws IOException {
    Files.writeString(
        folder.resolve("source.yaml"),
        "blocks: {mine: " + block + ", beam: output}\nconnections: [mine -> beam]");
  }

  private void sink(String block) throws IOException {
    Files.writeString(
        folder.resolve("sink.yaml"),
        "blocks: {beam: input, mine: " + block + "}\nconnections: [beam -> mine]");
  }

  private Process python(String... arguments) throws IOException {
    ProcessBuilder builder = new ProcessBuilder("/usr/bin/python3", SCRIPT.toString());
    builder.command().addAll(List.of(arguments));
    builder.environment().put("HOME", folder.toString());
    return builder
        .directory(folder.toFile())
        .redirectError(folder.resolve("python.err").toFile())
        .start();
  }

  private JsonNode answer(Process python) throws Exception {
    python.getOutputStream().close();
    List<String> lines = python.inputReader().lines().toList();
    assertThat(python.waitFor()).as(Files.readString(folder.resolve("python.err"))).isZero();
    System.out.println(lines);
    return new ObjectMapper().readTree(lines.get(lines.size() - 1));
  }

  private void assertArrivedWhole(String rateHz) throws Exception {
    JsonNode error = answer(python("evm", "sent.cf32", "got.cf32", rateHz));
    assertThat(error.get("missing").asLong()).isZero();
    assertThat(error.get("evm").asDouble()).isLessThanOrEqualTo(0.05);
    assertThat(error.get("worst").asDouble()).isLessThanOrEqualTo(0.15);
  }

  private Cli.Result run() {
    return Cli.run("run", folder.resolve("experiment.yaml"), "--out", folder.resolve("run")).ok();
  }

  @Test
  void noiseArrivesWholeOnTheVirtualBench() throws Exception {
    try (VirtualBench bench = new VirtualBench(folder).room("crystals").set("BENCH_SNR_DB", 25)) {
      List<Object> words = new ArrayList<>(List.of("run", VirtualBench.FOUR_BOARDS, "--transmit"));
      for (String setting :
          List.of(
              "clock=independent",
              "algorithm=direct",
              "duration=auto",
              "record.limit=0",
              "message={type: graph, path: source.yaml}",
              "receiver.graph=sink.yaml")) {
        words.addAll(List.of("--set", setting));
      }
      bench.java(Main.class, words.toArray()).finish().ok();
    }
    assertArrivedWhole("200000");
  }

  @Test
  void noiseArrivesWholeAcrossHosts() throws Exception {
    try (Deployment nodes = new Deployment(folder, EXPERIMENT)) {
      nodes.start("air", "air");
      for (int index = 0; index < 4; index++) {
        nodes.startTransmitter(index);
      }
      for (int index = 0; index < 4; index++) {
        nodes.await("tx" + index, "silent");
      }
      nodes.start("rx", "rx");
      nodes.finish("rx").ok();
    }
    assertArrivedWhole("200000");
  }

  @Test
  void aPipeFeedsTheBeamAndAnotherTakesIt() throws Exception {
    source("{type: file_source, path: '-', format: cf32, sample_rate: 200 kS/s}");
    sink("{type: file_sink, path: '-', format: cf32}");
    Process run =
        Cli.process("run", "experiment.yaml")
            .directory(folder.toFile())
            .redirectInput(folder.resolve("sent.cf32").toFile())
            .redirectOutput(folder.resolve("got.cf32").toFile())
            .redirectError(folder.resolve("run.err").toFile())
            .start();
    assertThat(run.waitFor()).as(Files.readString(folder.resolve("run.err"))).isZero();
    assertArrivedWhole("200000");
  }

  @Test
  void aPublicRecordingOfACallHasNoGap() throws Exception {
    Path call = VirtualBench.ROOT.resolve("../shared/recordings/dmr_call_48k.sigmf-meta");
    assumeTrue(Files.exists(call), "the public recordings are not beside the checkout");
    Cli.run("convert", call, folder.resolve("sent.cf32"), "--force").ok();
    source("{type: file_source, path: sent.cf32, sample_rate: 48 kS/s}");
    run();
    assertArrivedWhole("48000");
  }

  @Test
  void gnuRadiosFmComesBackOverZeroMqWithoutClicks() throws Exception {
    String in = freeAddress();
    String out = freeAddress();
    Files.writeString(
        folder.resolve("source.yaml"),
        """
        blocks:
          fm: {type: zmq_source, address: '%s', sample_rate: 200 kS/s}
          first: {type: head, samples: 400000}
          beam: output
        connections: [fm -> first -> beam]
        """
            .formatted(in));
    sink("{type: zmq_sink, address: '" + out + "'}");
    Process gnuRadio = python("fm", in, out, "2");
    try {
      assertThat(gnuRadio.inputReader().lines().anyMatch("ready"::equals)).isTrue();
      assertThat(run().err()).doesNotContain("warning");
      JsonNode heard = answer(gnuRadio);
      assertThat(heard.get("share").asDouble()).isGreaterThan(0.8);
      assertThat(heard.get("sinad_db").asDouble()).isGreaterThanOrEqualTo(35);
    } finally {
      gnuRadio.destroyForcibly();
    }
  }

  @Test
  void aLiveSourceThatRunsDrySendsZerosAndWarns() throws Exception {
    source(
        "{type: zmq_source, address: '" + freeAddress() + "', bind: true, sample_rate: 200 kS/s}");
    Files.writeString(folder.resolve("experiment.yaml"), EXPERIMENT + "duration: 1 s");
    assertThat(run().err()).contains("ran dry, so zeros were sent");
    assertThat(folder.resolve("got.cf32")).isNotEmptyFile();
  }

  private static String freeAddress() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return "tcp://127.0.0.1:" + socket.getLocalPort();
    }
  }
}
