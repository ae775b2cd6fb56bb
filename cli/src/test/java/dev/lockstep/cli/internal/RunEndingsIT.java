package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ends a run in each of the hard ways, and reads what it left. */
@Timeout(180)
class RunEndingsIT {
  @TempDir Path temporary;
  private Path folder;
  private Process process;

  @AfterEach
  void endTheProcess() {
    process.destroyForcibly();
  }

  @ParameterizedTest
  @CsvSource({"INT, 130", "TERM, 143"})
  void aSignalLeavesAFolderThatReplays(String signal, int status) throws Exception {
    start("env", "--default-signal=INT");
    awaitRows();
    new ProcessBuilder("sh", "-c", "kill -" + signal + " " + process.pid()).start().waitFor();

    assertThat(process.waitFor()).isEqualTo(status);
    assertThat(summary().get("status").asText()).isEqualTo("stopped");
    assertThat(temporary.resolve("out")).content().contains("Stopped after");
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("stopped early")
        .endsWith("</html>\n");
    assertThat(folder).isDirectoryNotContaining("glob:**.partial");
    assertThat(rows()).hasSize(summary().get("slots").asInt() + 1);
    assertThat(Cli.run("replay", folder, "--json").json().get("matching").asInt()).isPositive();
  }

  @Test
  void aKilledRunKeepsItsRowsAndDoesNotLookWhole() throws Exception {
    start();
    awaitRows();
    process.destroyForcibly().waitFor();

    assertThat(summary().get("status").asText()).isEqualTo("running");
    assertThat(rows()).hasSizeGreaterThan(100);
    assertThat(folder.resolve("received.sigmf-data")).doesNotExist();
  }

  @Test
  void aDiskThatRefusesMoreGivesOneLineAndAReport() throws Exception {
    start("sh", "-c", "ulimit -f 4000; exec \"$@\"", "sh");

    assertThat(process.waitFor()).isOne();
    assertThat(Files.readAllLines(temporary.resolve("err")))
        .filteredOn(line -> !line.startsWith("running") && !line.contains("calibration: off"))
        .singleElement()
        .asString()
        .contains("received.sigmf-data", "too large");
    assertThat(summary().get("status").asText()).isEqualTo("failed");
    assertThat(folder.resolve("report.html")).content().contains("too large");
    assertThat(folder).isDirectoryNotContaining("glob:**.partial");
  }

  private void start(String... wrapper) throws IOException {
    folder = temporary.resolve("run");
    ProcessBuilder builder =
        Cli.process("run", "--set", "duration=10min", "--speed", 1, "--out", folder);
    builder.command().addAll(0, List.of(wrapper));
    builder.environment().put("LC_ALL", "C");
    builder.redirectOutput(temporary.resolve("out").toFile());
    process = builder.redirectError(temporary.resolve("err").toFile()).start();
  }

  private void awaitRows() throws IOException, InterruptedException {
    while (!Files.exists(folder.resolve("slots.csv")) || rows().size() <= 100) {
      assertThat(process.isAlive()).as(Files.readString(temporary.resolve("err"))).isTrue();
      Thread.sleep(20);
    }
  }

  private List<String> rows() throws IOException {
    return Files.readAllLines(folder.resolve("slots.csv"));
  }

  private JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
  }
}
