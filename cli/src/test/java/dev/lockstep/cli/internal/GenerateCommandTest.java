package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GenerateCommandTest {
  private Path file;
  private Path out;

  @BeforeEach
  void writeExperiment(@TempDir Path folder) throws IOException {
    out = folder.resolve("iq");
    file =
        Files.writeString(
            folder.resolve("e.yaml"),
            """
            duration: 5 ms
            message: {type: tone, frequency: 100 kHz}
            transmitters: [sim, {phase: 30 deg, delay: 1.25 us}]
            """);
  }

  @Test
  void everySampleIsTheDelayedAndRotatedMessage() throws IOException {
    assertThat(Cli.run("generate", file, "--out", out, "--json").json().get("files")).hasSize(2);
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(out.resolve("tx1.cf32")));
    assertThat(bytes.order(ByteOrder.LITTLE_ENDIAN).remaining()).isEqualTo(80_000);
    for (int n = 0; bytes.hasRemaining(); n++) {
      double angle = 2 * Math.PI * 100e3 * (n / 2e6 - 1.25e-6) + Math.PI / 6;
      assertThat((double) bytes.getFloat()).isCloseTo(0.9 * Math.cos(angle), within(1e-3));
      assertThat((double) bytes.getFloat()).isCloseTo(0.9 * Math.sin(angle), within(1e-3));
    }
  }

  @Test
  void replacesFilesOnlyWithForceAndThenLeavesNoneOfTheOldSet() {
    Cli.run("generate", file, "--out", out).ok();
    assertThat(Cli.run("generate", file, "--out", out).refusal()).contains("--force");
    Cli.run("generate", file, "--out", out, "--force", "--set", "transmitters=1").ok();
    assertThat(out.toFile().list()).containsExactly("tx0.cf32");
  }

  @Test
  void badInputWritesNothing() {
    assertThat(Cli.run("generate", file, "--out", out, "--format", "cs9").refusal())
        .contains("did you mean 'cs8'");
    assertThat(Cli.run("generate", file, "--out", out, "--set", "message={path: no.cs8}").refusal())
        .contains("message.path", "no.cs8");
    assertThat(out).doesNotExist();
  }
}
