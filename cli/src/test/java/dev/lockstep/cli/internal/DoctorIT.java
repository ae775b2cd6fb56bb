package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs {@code calibrate} on the virtual bench's 8-bit receiver. */
class DoctorIT {
  private static final String EXPERIMENT =
      """
      sample_rate: 2 MS/s
      duration: 1 s
      algorithm: direct
      receiver: {radio: "hackrf:be0c0000", lna_gain: 16, vga_gain: 16}
      transmitters:
        - {radio: "hackrf:be0c0001", gain: %1$d, queue: 40 ms}
        - {radio: "hackrf:be0c0002", gain: %1$d, queue: 40 ms}
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"0, is underdriven", "40, would clip"})
  void aReceiverThatIsDrivenWronglyFailsTheRequiredGain(int gainDb, String cause) throws Exception {
    Path file = Files.writeString(folder.resolve("two.yaml"), EXPERIMENT.formatted(gainDb));
    try (VirtualBench bench = new VirtualBench(folder).set("BENCH_BOARDS", 3)) {
      Cli.Result result =
          bench.lockstep("calibrate", file, "--transmit", "--require-gain", "0.5").finish();

      assertThat(result.status()).as(result.err()).isOne();
      assertThat(result.err()).contains(cause, "--require-gain");
      assertThat(result.out()).contains("set the receiver's gain to auto");
      assertThat(bench.score(0, 1).leftTransmitting()).isZero();
    }
  }
}
