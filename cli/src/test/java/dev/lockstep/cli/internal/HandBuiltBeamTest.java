package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example that builds the calibrated loop from a graph file. */
class HandBuiltBeamTest {
  private static final Path EXAMPLE =
      Path.of(System.getProperty("lockstep.root"), "examples", "graphs", "beam");

  @TempDir Path folder;

  private List<String> runGraph(UnaryOperator<String> edit) throws IOException {
    for (String name : List.of("loop.yaml", "transmitter.yaml", "experiment.yaml")) {
      Files.writeString(
          folder.resolve(name),
          edit.apply(Files.readString(EXAMPLE.resolve(name))).replace("2 s", "0.7 s"));
    }
    Cli.run("graph", folder.resolve("loop.yaml")).ok();
    return Files.readAllLines(folder.resolve("slots.csv"));
  }

  @Test
  void withTheUsersBlockInOneTransmitterItStillFormsTheBeam() throws IOException {
    List<String> rows = runGraph(text -> text);
    double gain =
        rows.stream()
            .skip(rows.size() - 50L)
            .mapToDouble(row -> Double.parseDouble(row.split(",")[7]))
            .average()
            .orElseThrow();
    assertThat(gain).isGreaterThan(0.95);
  }

  @Test
  void withoutThatBlockItMakesTheSameDecisionsAsRun() throws IOException {
    List<String> byHand =
        runGraph(text -> text.replaceAll("(?m)^  mine:.*\n", "").replace(" mine ->", ""));
    Path run = folder.resolve("run");
    assertThat(
            Cli.run("run", folder.resolve("experiment.yaml").toString(), "--out", run.toString())
                .status())
        .isZero();
    assertThat(withoutTruth(byHand))
        .hasSize(701)
        .isEqualTo(withoutTruth(Files.readAllLines(run.resolve("slots.csv"))));
  }

  private static List<String> withoutTruth(List<String> rows) {
    return rows.stream().map(row -> row.substring(0, row.lastIndexOf(','))).toList();
  }
}
