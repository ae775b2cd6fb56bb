package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PacketBlocksTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {0, 3000})
  void theExampleCopiesAFile(int bytes) throws IOException {
    Path sent = sent(bytes);
    Path graph =
        Files.copy(GraphExamplesTest.EXAMPLES.resolve("send-file.yaml"), folder.resolve("g.yaml"));
    Cli.run("graph", graph, "--set", "input=" + sent, "--set", "encode.rounds=1").ok();
    assertThat(folder.resolve("received.bin")).hasSameBinaryContentAs(sent);
  }

  @Test
  void aFileCutShortFailsTheGraphAndIsKeptUnderAnotherName() throws IOException {
    sent(3000);
    Path graph =
        Files.writeString(
            folder.resolve("g.yaml"),
            """
            blocks:
              file: {type: byte_source, path: sent}
              encode: packet_encoder
              frame: {type: packet_framer, sample_rate: 625 kS/s}
              cut: {type: head, samples: 25000}
              find: packet_synchroniser
              decode: {type: packet_decoder, partial: kept}
              copy: {type: byte_sink, path: got}
            connections: [file -> encode -> frame -> cut -> find -> decode -> copy]
            """);
    Cli.Result result = Cli.run("graph", graph);
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("1976 of 3000 bytes are missing");
    assertThat(folder.resolve("got")).doesNotExist();
    assertThat(folder.resolve("kept")).hasSize(1024);
    assertThat(folder.resolve("kept.missing.txt")).content().endsWith("\n1024-2999\n");
  }

  private Path sent(int bytes) throws IOException {
    byte[] contents = new byte[bytes];
    new Random(1).nextBytes(contents);
    return Files.write(folder.resolve("sent"), contents);
  }
}
