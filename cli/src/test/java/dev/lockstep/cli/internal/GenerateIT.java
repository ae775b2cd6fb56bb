package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GenerateIT {
  private static final double[] DEGREES = {30, -170, 90, 0.7};
  private static final double[] SAMPLES = {2.5, -0.26, 200.874, 0.02};

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "cf32, cf32, <f4, 250k",
    "cs8, cs8, i1, 250k",
    "cs16, cs16, <i2, 1M",
    "sigmf, sigmf-data, <f4, 33k"
  })
  void numPyMeasuresThePhaseAndDelayThatWereAskedFor(
      String format, String extension, String numPyType, String symbolRate) throws Exception {
    StringBuilder yaml = new StringBuilder("duration: 50 ms\ntransmitters:\n  - sim\n");
    Path script = VirtualBench.ROOT.resolve("cli/src/test/python/measure_generated.py");
    List<String> python =
        new ArrayList<>(
            List.of("/usr/bin/python3", script.toString(), numPyType, "tx0." + extension));
    for (int n = 0; n < DEGREES.length; n++) {
      yaml.append("  - {phase: " + DEGREES[n] + " deg, delay: " + SAMPLES[n] / 2 + " us}\n");
      python.add("tx" + (n + 1) + "." + extension);
    }
    Path file = Files.writeString(folder.resolve("e.yaml"), yaml);
    Path out = folder.resolve("iq");
    String rate = "message.symbol_rate=" + symbolRate;
    Cli.run("generate", file, "--out", out, "--format", format, "--set", rate).ok();

    Process numPy =
        new ProcessBuilder(python).directory(out.toFile()).redirectErrorStream(true).start();
    String printed = new String(numPy.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(numPy.waitFor()).as(printed).isZero();
    String[] values = printed.strip().split("\\s+");
    double worstDegrees = 0;
    double worstSamples = 0;
    for (int n = 0; n < DEGREES.length; n++) {
      worstDegrees =
          Math.max(worstDegrees, Math.abs(Double.parseDouble(values[2 * n]) - DEGREES[n]));
      worstSamples =
          Math.max(worstSamples, Math.abs(Double.parseDouble(values[2 * n + 1]) - SAMPLES[n]));
    }
    System.out.println(format + ": off by " + worstDegrees + " deg, " + worstSamples + " samples");
    assertThat(worstDegrees).isLessThan(0.5);
    assertThat(worstSamples).isLessThan(0.02);
  }

  @Test
  void hackrfTransferPlaysAFileWithThePrintedLine() throws Exception {
    String printed =
        Cli.run(
                "generate",
                VirtualBench.FOUR_BOARDS,
                "--out",
                folder.resolve("it's iq"),
                "--format",
                "cs8",
                "--set",
                "duration=0.5s",
                "--set",
                "sample_rate=2M")
            .ok()
            .out();
    String line =
        printed.lines().filter(l -> l.contains("hackrf_transfer")).findFirst().orElseThrow();
    try (VirtualBench bench = new VirtualBench(folder)) {
      bench.program("sh", "-c", line).finish().ok();
      assertThat(bench.events()).containsSubsequence("board 1 transmit", "board 1 off");
      assertThat(bench.score(0, 10).transmitters()).isEqualTo(1);
      long loudRows =
          Files.readAllLines(folder.resolve("truth.csv")).stream()
              .filter(row -> !row.startsWith("#") && Double.parseDouble(row.split(",")[1]) > 0)
              .count();
      assertThat(loudRows * 0.01).isCloseTo(0.5, within(0.05));
    }
  }
}
