package dev.lockstep.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sends a file through a pipe, over virtual boards and between processes. */
class DataIT {
  @TempDir Path folder;

  @Test
  void gnuRadioDecodesAFileThatCameFromStandardInput() throws Exception {
    Path sent = DataRunTest.randomFile(folder, 5000);
    Path run = folder.resolve("run");
    succeed(
        Cli.process("run", DataRunTest.EXAMPLE, "--set", "message.path=-", "--out", run)
            .redirectInput(sent.toFile()));
    assertThat(run.resolve("received.bin")).hasSameBinaryContentAs(sent);
    Path script = VirtualBench.ROOT.resolve("examples/decode-with-gnuradio.py");
    Path got = folder.resolve("got");
    succeed(new ProcessBuilder("/usr/bin/python3", "" + script, "" + run, "" + got));
    assertThat(got).hasSameBinaryContentAs(sent);
  }

  @Test
  void aFileArrivesThroughTheEchoesOfAHall() throws Exception {
    Path sent = DataRunTest.randomFile(folder, 30_000);
    try (VirtualBench bench = new VirtualBench(folder).room("hall")) {
      bench
          .java(
              Main.class,
              "run",
              VirtualBench.FOUR_BOARDS,
              "--set",
              "message={type: data, path: sent, symbol_rate: 2 MHz}",
              "--set",
              "algorithm=direct",
              "--set",
              "record.limit=0",
              "--out",
              "run",
              "--transmit")
          .finish()
          .ok();
    }
    assertThat(folder.resolve("run/received.bin")).hasSameBinaryContentAs(sent);
  }

  @Test
  void aFileReachesAHostWithNoCopyThoughFeedbackIsLost() throws Exception {
    Path sent = DataRunTest.randomFile(folder, 20_000);
    String yaml =
        "{transmitters: 2, algorithm: direct, feedback: {loss: 10%}, record: {limit: 0},"
            + " message: {type: data, path: sent}}";
    try (Deployment nodes = new Deployment(folder, yaml)) {
      nodes.start("air", "air");
      nodes.startTransmitter(0);
      nodes.startTransmitter(1);
      nodes.start("rx", "rx", "--set", "message.path=elsewhere", "--out", "run");
      nodes.finish("rx").ok();
      nodes.finish("tx0").ok();
    }
    assertThat(Files.exists(folder.resolve("elsewhere"))).isFalse();
    assertThat(folder.resolve("run/received.bin")).hasSameBinaryContentAs(sent);
  }

  private static void succeed(ProcessBuilder builder) throws Exception {
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }
}
