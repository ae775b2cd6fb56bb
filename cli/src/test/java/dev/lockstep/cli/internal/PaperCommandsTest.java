package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code theory}, {@code simulate} and {@code figures}. */
class PaperCommandsTest {
  @TempDir Path folder;

  @Test
  void theoryPrintsARowForEachSlotFromOne() {
    List<String> lines =
        run("theory --transmitters 100 --perturbation uniform:pi/30 --slots 100")
            .ok()
            .out()
            .lines()
            .toList();
    assertThat(lines).hasSize(101).startsWith("slot,amplitude,delta", "1,10.00000000,0.10471976");
    assertThat(Double.parseDouble(lines.get(100).split(",")[1])).isCloseTo(24.9049, within(1e-3));
  }

  @Test
  void simulateGivesAGainForEachSlotAndNullForAGainNotReached() {
    JsonNode result =
        run("simulate --transmitters 100 --algorithm sweep --slots 230 --trials 9 --seed 3 --json")
            .json();
    assertThat(result.get("mean_gain")).hasSize(230);
    assertThat(result.get("mean_gain").get(0).asDouble()).isLessThan(0.15);
    assertThat(result.get("median_slots_to").get("0.9").asDouble()).isBetween(190.0, 230.0);
    assertThat(result.get("median_slots_to").get("0.95").isNull()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "--snr=-20dB",
    "--drift=pi/20",
    "--doppler=3deg",
    "--feedback-delay=50",
    "--feedback-loss=60%",
    "--redraw=190"
  })
  void eachTroubleLowersTheGain(String option) {
    String command = "simulate -n 10 --slots 200 --trials 10 --json";
    assertThat(run(command + " " + option).json().get("final_gain").asDouble())
        .isLessThan(run(command).json().get("final_gain").asDouble() - 0.05);
  }

  @ParameterizedTest
  @CsvSource({
    "theory --transmitters 0, --transmitters",
    "theory --slots 1e12, --slots",
    "theory --perturbation uniform:pi/0, --perturbation",
    "simulate --algorithm trackng, tracking",
    "simulate --trials 2.5, --trials",
    "simulate --snr NaN, --snr",
    "simulate --drift -0.1, --drift",
    "simulate --feedback-loss 10, --feedback-loss",
    "simulate --slots 10 --redraw 11, --redraw",
    "simulate --csv --json, only one",
    "simulate -n 1000000 --feedback-delay 1000, shorter delay"
  })
  void badInputGetsOneLineThatNamesTheCause(String command, String cause) {
    assertThat(run(command).refusal()).contains(cause);
  }

  @Test
  void figuresWritesEachPlotWithItsDataAndKeepsOldResults() throws IOException {
    Cli.run("figures", "--out", folder, "--trials", 1).ok();
    String page = Files.readString(folder.resolve("index.html"));
    for (String name :
        "fig2a fig3 fig5 fig6a fig6b fig7a fig8a fig9a fig9b fig10a comparison-ideal".split(" ")) {
      assertThat(page).contains(name + ".svg", name + ".csv");
      assertThat(folder.resolve(name + ".svg")).content(StandardCharsets.UTF_8).contains("<path");
      assertThat(Files.readAllLines(folder.resolve(name + ".csv")))
          .hasSizeGreaterThan(20)
          .allMatch(row -> row.split(",", -1).length == 3);
    }
    assertThat(Files.readString(folder.resolve("fig6a.csv"))).contains("model,500,69.447");
    assertThat(Cli.run("figures", "--out", folder).refusal()).contains("--force");
  }

  @Test
  void theManualsOwnAlgorithmLoadsFromAPluginAndFormsABeam() throws IOException {
    String manual =
        Files.readString(Path.of(System.getProperty("lockstep.root"), "docs/algorithms.md"));
    int start = manual.indexOf("import dev.lockstep.calibration.algorithm");
    Path source = folder.resolve("TakeTurns.java");
    Files.writeString(source, manual.substring(start, manual.indexOf("```", start)));
    String classPath = System.getProperty("java.class.path");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", classPath, source.toString()))
        .isZero();
    Path jar = folder.resolve("turns.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
        var classes = Files.newDirectoryStream(folder, "*.class")) {
      for (Path file : classes) {
        out.putNextEntry(new JarEntry(file.getFileName().toString()));
        Files.copy(file, out);
      }
      out.putNextEntry(new JarEntry("META-INF/services/" + FeedbackAlgorithm.class.getName()));
      out.write("TakeTurns\n".getBytes(StandardCharsets.UTF_8));
    }
    JsonNode result =
        Cli.run(
                "simulate",
                "--plugin",
                jar,
                "--algorithm=take-turns",
                "-n=8",
                "--slots=500",
                "--json")
            .json();
    assertThat(result.get("final_gain").asDouble()).isGreaterThan(0.95);
  }

  private static Cli.Result run(String command) {
    return Cli.run((Object[]) command.split(" "));
  }
}
