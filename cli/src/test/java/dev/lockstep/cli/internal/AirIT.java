package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.air.RemoteAir;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class AirIT {
  private static final RadioSettings TUNING = new RadioSettings(915e6, 1e6);

  @TempDir Path folder;

  private Path experiment() throws Exception {
    return Files.writeString(
        folder.resolve("air.yaml"),
        """
        sample_rate: 1 MS/s
        message: {type: qpsk, symbol_rate: 100 kHz}
        air: {phases: [0, 90 deg, 0]}
        transmitters: 3
        """);
  }

  private static ServerSocket anyPort() throws Exception {
    return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  }

  @Test
  void nodesThatCameFirstAreCarriedAndTheTrueGainIsReportedThreeWays() throws Exception {
    int port;
    try (ServerSocket free = anyPort()) {
      port = free.getLocalPort();
    }
    try (VirtualBench bench = new VirtualBench(folder).brief();
        Radio first = RemoteAir.transmitter(port, 0);
        Radio second = RemoteAir.transmitter(port, 1);
        Radio listener = RemoteAir.receiver(port)) {
      bench.java(Main.class, "air", experiment(), "--port", port, "--truth", "truth.csv", "--json");
      List<TransmitStream> senders = List.of(first.transmit(TUNING), second.transmit(TUNING));
      ReceiveStream receiver = listener.receive(TUNING);
      senders.forEach(TransmitStream::start);
      receiver.start();
      IqBuffer level = new IqBuffer(10_000);
      Arrays.fill(level.i(), 0.5f);
      IqBuffer heard = new IqBuffer(10_000);
      for (int got = 0; got < 1_100_000; Thread.sleep(1)) {
        senders.forEach(sender -> sender.write(level, 0, level.length()));
        got += receiver.read(heard, 0, heard.length());
      }

      Cli.Result result = bench.signal("INT").finish();
      assertThat(result.err()).contains("gain 0.707  tx0 sending, tx1 sending, tx2 off");
      JsonNode summary = new Cli.Result(0, result.bytes(), "").json();
      assertThat(summary.get("gain").asDouble()).isCloseTo(Math.sqrt(0.5), within(1e-4));
      assertThat(summary.get("transmitters"))
          .map(JsonNode::asText)
          .containsExactly("sending", "sending", "off");
      assertThat(bench.score(0.5, 1))
          .extracting("gain", "transmitters", "shortfalls", "leftTransmitting")
          .containsExactly(0.707, 2, 0, 0);
    }
  }

  @Test
  void whatCannotBeServedIsRefusedInOneLine() throws Exception {
    assertThat(Cli.run("air", experiment(), "--speed", "2").refusal()).contains("0.001 to 1");
    assertThat(Cli.run("air", experiment(), "--linger", "5 MHz").refusal()).contains("--linger");
    assertThat(Cli.run("air", VirtualBench.FOUR_BOARDS).refusal()).contains("real radios");
    assertThat(Cli.run("air", experiment(), "--truth", experiment()).refusal()).contains("--force");
    try (ServerSocket taken = anyPort()) {
      assertThat(Cli.run("air", experiment(), "--port", taken.getLocalPort()).err())
          .hasLineCount(1)
          .contains("another port");
    }
  }
}
