package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lockstep.calibration.experiment.Experiment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunCommandTest {
  @TempDir Path folder;

  @Test
  void aRunLeavesItsSummaryAndARowForEverySlot() throws IOException {
    JsonNode result = run(folder, "--json", "--set", "duration=0.3s").json();

    double gain = result.get("gain").asDouble();
    assertThat(gain).isBetween(0.95, 1.0);
    assertThat(result.get("estimated_gain").asDouble()).isCloseTo(gain, within(0.02));
    assertThat(result.get("db_over_one").asDouble())
        .isCloseTo(20 * Math.log10(4 * gain), within(0.01));
    JsonNode summary = new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
    assertThat(summary.get("status").asText()).isEqualTo("complete");
    assertThat(summary.get("gain")).isEqualTo(result.get("gain"));
    assertThat(Files.readAllLines(folder.resolve("slots.csv")))
        .hasSize(result.get("slots").asInt() + 1);
    assertThat(Files.size(folder.resolve("received.sigmf-data"))).isEqualTo(600_000 * 8);
    assertThat(Experiment.load(folder.resolve("experiment.yaml"), List.of()).slotSeconds())
        .isPresent();
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("Convergence", "Phasors", "Constellation");
  }

  @Test
  void theResolvedExperimentGivesTheSameFilesAgain() {
    Path first = folder.resolve("first");
    Path second = folder.resolve("second");
    assertThat(run(first, "--set", "seed=7").ok().out()).contains("Gain", "Slots to 90%", "EVM");
    Cli.run("run", first.resolve("experiment.yaml"), "--out", second).ok();
    for (String name : first.toFile().list()) {
      assertThat(second.resolve(name)).hasSameBinaryContentAs(first.resolve(name));
    }
  }

  @Test
  void anEarlierRunIsReplacedOnlyByForceAndThenWholly() throws IOException {
    run(folder).ok();
    Files.writeString(folder.resolve("notes.txt"), "mine");
    assertThat(run(folder).refusal()).contains("--force");
    run(folder, "--force", "--set", "record.limit=0").ok();
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder(
            "notes.txt",
            "experiment.yaml",
            "summary.json",
            "slots.csv",
            "events.log",
            "report.html");
  }

  @Test
  void aRunNeverReplacesItsOwnMessage() {
    run(folder).ok();
    Path recording = folder.resolve("received.sigmf-meta");
    Cli.Result again =
        run(
            folder,
            "--force",
            "--set",
            "message.type=recording",
            "--set",
            "message.path=" + recording);
    assertThat(again.status()).isEqualTo(2);
    assertThat(again.err()).contains("its own input");
    assertThat(recording).exists();
  }

  @ParameterizedTest
  @CsvSource({
    "--set, sample_rat=2M, sample_rate",
    "--set, frequency=915 ms, frequency",
    "--set, sample_rate=-2 MS/s, sample_rate",
    "--set, duration, KEY=VALUE",
    "--speed, 0, above 0",
    "--ui-port, 70000, 65535",
    "--json, missing.yaml, missing.yaml"
  })
  void badInputGivesOneLineAndNoFolder(String option, String value, String cause) {
    assertThat(run(folder.resolve("run"), option, value).refusal()).contains(cause);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aFailedRunLeavesAReportThatSaysWhy() {
    Cli.Result result = run(folder, "--set", "calibration.mode=on", "--set", "air.snr=-80dB");
    assertThat(result.status()).isOne();
    assertThat(folder.resolve("summary.json")).content().contains("\"failed\"", "can be heard");
    assertThat(folder.resolve("report.html")).content().contains("The run failed");
  }

  @Test
  void calibrationFindsADelayThatWasPutIn() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("late.yaml"),
            "transmitters: [{radio: sim}, {radio: sim, delay: 10 us}]");
    JsonNode found = Cli.run("calibrate", file, "--json").json().get("transmitters");
    assertThat(found.findValuesAsText("lock")).containsExactly("locked", "locked");
    double apart = found.at("/1/delay_s").asDouble() - found.at("/0/delay_s").asDouble();
    assertThat(apart).isCloseTo(10e-6, within(0.1e-6));
  }

  /** Runs for a tenth of a second, unless the options say otherwise. */
  static Cli.Result run(Path out, String... options) {
    List<Object> arguments =
        new ArrayList<>(List.of("run", "--out", out, "--set", "duration=0.1s"));
    arguments.addAll(List.of(options));
    return Cli.run(arguments.toArray());
  }
}
