package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrateCommandTest {
  @TempDir Path folder;

  @Test
  void theFolderHoldsThePageAndItsDataAndIsReplacedOnlyByForce() throws IOException {
    JsonNode printed = calibrate("--out", folder, "--json", "--require-gain", "0.9").json();

    assertThat(new ObjectMapper().readTree(folder.resolve("calibration.json").toFile()))
        .isEqualTo(printed);
    assertThat(printed.get("version").asInt()).isOne();
    assertThat(printed.get("seconds").asDouble()).isEqualTo(0.5);
    assertThat(folder.resolve("report.html")).content().contains("Allan deviation");
    assertThat(folder.resolve("allan.csv")).content().contains("\ntx1,", "\nrx,");
    assertThat(folder.resolve("channel.csv")).content().hasLineCount(1 + 2 * 32);
    assertThat(folder.resolve("phases.csv")).content().startsWith("radio,frame,track,time_s");
    assertThat(calibrate("--out", folder).refusal()).contains("--force");
    assertThat(RunCommandTest.run(folder, "--force").refusal()).contains("calibration folder");
    assertThat(calibrate("--out", folder, "--force").ok().out()).contains("Expected gain");
  }

  @Test
  void aGainBelowTheRequiredOneFails() {
    Cli.Result result = calibrate("--require-gain", "1");

    assertThat(result.status()).isOne();
    assertThat(result.err()).contains("--require-gain asks for 1");
    assertThat(calibrate("--require-gain", "2").refusal()).contains("from 0 to 1");
  }

  @Test
  void aCalibrationThatHearsNothingStillWritesItsPage() {
    Cli.Result result = calibrate("--set", "air.snr=-80dB", "--out", folder);

    assertThat(result.status()).isOne();
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("no transmitter can be heard")
        .doesNotContain("NaN");
  }

  private static Cli.Result calibrate(Object... options) {
    List<Object> arguments =
        new ArrayList<>(List.of("calibrate", "--set", "transmitters=2", "--set", "duration=0.5s"));
    arguments.addAll(List.of(options));
    return Cli.run(arguments.toArray());
  }
}
