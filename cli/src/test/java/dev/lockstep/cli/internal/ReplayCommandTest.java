package dev.lockstep.cli.internal;

import static dev.lockstep.cli.internal.RunCommandTest.run;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayCommandTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"one-bit", "tracking", "sweep", "training"})
  void everyLoggedBitComesBack(String algorithm) throws IOException {
    run(folder, "--set", "algorithm=" + algorithm, "--set", "air.snr=0dB").ok();
    Path again = folder.resolve("again.csv");
    JsonNode result = Cli.run("replay", folder, "--json", "--out", again).json();

    List<String> logged = withoutTruth(folder.resolve("slots.csv"));
    assertThat(withoutTruth(again)).isEqualTo(logged);
    assertThat(result.get("matching").asLong())
        .isPositive()
        .isEqualTo(logged.stream().filter(row -> row.matches(".*,steering,\\d.*")).count());
  }

  @Test
  void aChangedBitIsFoundAndFailsTheReplay() throws IOException {
    run(folder).ok();
    edit("slots.csv", text -> text.replaceFirst("(?m)^(50,[^,]*,steering,\\d+),\\d+", "$1,9"));
    Cli.Result result = Cli.run("replay", folder);
    assertThat(result.status()).isOne();
    assertThat(result.out()).contains("slot 50");
    assertThat(result.err()).contains("in 1 decision;");
  }

  @Test
  void anotherEstimatorMayDecideOtherwise() {
    run(folder, "--set", "air.snr=-15dB").ok();
    JsonNode result = Cli.run("replay", folder, "--set", "estimator.type=power", "--json").json();
    assertThat(result.get("differing").asInt()).isPositive();
    assertThat(Cli.run("replay", folder, "--set", "slot=2ms").refusal()).contains("slots");
  }

  @Test
  void aCappedRecordingIsReplayedAsFarAsItGoes() throws IOException {
    run(folder, "--set", "slot=1ms", "--set", "record.limit=1MB").ok();
    assertThat(Files.size(folder.resolve("received.sigmf-data"))).isEqualTo(1_000_000);
    Cli.Result result = Cli.run("replay", folder.resolve("report.html"), "--json");
    assertThat(result.json().get("slots").asInt()).isEqualTo(1_000_000 / 8 / 2000);
    assertThat(result.err()).contains("record.limit");
  }

  @Test
  void aLogThatAGermanSpreadsheetSavedStillMatches() throws IOException {
    run(folder).ok();
    edit(
        "slots.csv",
        text -> "\uFEFF" + text.replace(',', ';').replace('.', ',').replace("\n", "\r\n"));
    assertThat(Cli.run("replay", folder, "--json").json().get("slots").asInt()).isEqualTo(100);
  }

  @Test
  void whatIsNoRunFolderIsRefused() throws IOException {
    assertThat(Cli.run("replay", folder).refusal()).contains("summary.json");
    run(folder).ok();
    assertThat(Cli.run("replay", folder, "--out", folder.resolve("slots.csv"), "--force").refusal())
        .contains("own files");
    edit("slots.csv", text -> text.replace("\n7,", "\nseven,"));
    assertThat(Cli.run("replay", folder).refusal()).contains("slots.csv, row 9");
    edit("summary.json", text -> "{\"version\": 2}");
    assertThat(Cli.run("replay", folder).refusal()).contains("version 2");
  }

  private void edit(String name, UnaryOperator<String> change) throws IOException {
    Files.writeString(folder.resolve(name), change.apply(Files.readString(folder.resolve(name))));
  }

  private static List<String> withoutTruth(Path csv) throws IOException {
    return Files.readAllLines(csv).stream().map(row -> row.replaceAll("[^,]*$", "")).toList();
  }
}
