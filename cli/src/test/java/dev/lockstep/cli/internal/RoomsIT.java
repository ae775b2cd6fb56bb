package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The beam in each of the virtual bench's rooms. docs/calibration.md has the longer runs. */
class RoomsIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"office, independent, 250 kHz, 0.93", "hall, shared, 2 MHz, 0.89"})
  void directHoldsTheBeamAndKnowsItsGain(String room, String clock, String symbolRate, double least)
      throws Exception {
    try (VirtualBench bench = new VirtualBench(folder).room(room)) {
      List<Object> words =
          new ArrayList<>(List.of("run", VirtualBench.FOUR_BOARDS, "--transmit", "--json"));
      for (String setting :
          List.of(
              "clock=" + clock,
              "algorithm=direct",
              "duration=3 s",
              "record.limit=0",
              "message.symbol_rate=" + symbolRate)) {
        words.addAll(List.of("--set", setting));
      }
      JsonNode result = bench.java(Main.class, words.toArray()).finish().json();
      assertThat(bench.score(1.5, 3).gain()).isGreaterThan(least);
      assertThat(bench.score(1.5, 3).transmitters()).isEqualTo(4);
      assertThat(result.get("estimated_gain").asDouble())
          .isCloseTo(bench.score(2.7, 3).gain(), within(0.05));
    }
  }

  @Test
  void theLoopThatIsBuiltByHandFormsABeamOnBoards() throws Exception {
    String boards =
        Files.readString(VirtualBench.FOUR_BOARDS)
            .replace("clock: shared", "clock: independent")
            .replace("duration: 20 s", "duration: 3 s");
    Path experiment = Files.writeString(folder.resolve("boards.yaml"), boards);
    try (VirtualBench bench = new VirtualBench(folder).room("crystals")) {
      bench
          .java(
              Main.class,
              "graph",
              VirtualBench.ROOT.resolve("examples/graphs/beam/loop.yaml"),
              "--set=experiment=" + experiment,
              "--set=output=" + folder.resolve("slots.csv"),
              "--transmit")
          .finish()
          .ok();
      assertThat(bench.score(2, 3).gain()).isGreaterThan(0.95);
      assertThat(bench.score(2, 3).leftTransmitting()).isZero();
    }
  }
}
