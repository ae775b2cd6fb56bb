package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.flowgraph.settings.Spelling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What users mistype gets the cause and a remedy that works. */
class TypingMistakesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fir, taps: [1 200 300] | is ambiguous",
        "fir, taps: [4, -1 200] | is ambiguous",
        "fir, taps: [0.25 0.5 0.25] | put commas between items",
        "rrc_filter, symbol_rate: 5 | the symbol rate is so low",
        "rrc_filter, symbol_rate: 0.01 | the symbol rate is so low",
        "psk_demodulator, symbol_rate: 5 | the symbol rate is so low",
        "rational_resampler, interpolation: 5000, decimation: 4999 | use a 'resampler' block",
        "rational_resampler, decimation: 5000, taps: [1] | use a 'resampler' block"
      })
  void aRefusalNamesWhatTheUserTyped(String block, String remedy) throws IOException {
    assertThat(check(block).refusal()).contains("graph.yaml:3", remedy);
  }

  @ParameterizedTest
  @ValueSource(strings = {"[0,25, 0,5, 0,25]", "[1, -0,5]", "[0,05]", "[1,5e-3, 2]"})
  void decimalCommasInAListDrawAWarning(String taps) throws IOException {
    assertThat(check("fir, taps: " + taps).ok().err())
        .contains("graph.yaml:3", "write decimals with a point")
        .hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"[1,2,1]", "[1, 2, 1]", "[0.25,0.5, 0.25]", "[1,2,3, 4,5,6]", "[1 000, 2]"})
  void aPlainListDrawsNone(String taps) throws IOException {
    assertThat(check("fir, taps: " + taps).ok().err()).isEmpty();
  }

  @Test
  void anExperimentsListsAreWatchedToo() {
    Cli.Result result =
        Cli.run("run", "--set", "air.gains=[1,5, 1,5]", "--set", "duration=30ms", "--out", folder);
    assertThat(result.err()).contains("is read as 4 items");
  }

  @ParameterizedTest
  @CsvSource({"no, off", "No, off", "0, off", "yes, on"})
  void aModeTakesTheWordsOfASwitch(String typed, String meant) {
    assertThat(Experiment.of("calibration=" + typed).toYaml())
        .isEqualTo(Experiment.of("calibration=" + meant).toYaml());
  }

  @Test
  void aSuggestionIsNeverTheOpposite() {
    assertThat(Spelling.nearest("no", List.of("auto", "on"))).isEmpty();
    assertThat(Spelling.nearest("none", List.of("on", "off"))).contains("off");
  }

  private Cli.Result check(String block) throws IOException {
    Files.write(folder.resolve("in_2Msps.cf32"), new byte[80]);
    String graph =
        """
        blocks:
          in: {type: file_source, path: in_2Msps.cf32}
          block: {type: %s}
          out: null_sink
        connections: [in -> block -> out]
        """;
    return Cli.run(
        "graph",
        Files.writeString(folder.resolve("graph.yaml"), graph.formatted(block)),
        "--check");
  }
}
