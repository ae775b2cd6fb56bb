package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingCommandsTest {
  @TempDir Path folder;
  private Path tone;
  private Path out;

  /** A tone of amplitude 1/2 at a quarter of the rate, 4000 samples long. */
  @BeforeEach
  void writeTone() throws IOException {
    byte[] period = {64, 0, 0, 64, -64, 0, 0, -64};
    byte[] bytes = new byte[8000];
    for (int n = 0; n < bytes.length; n++) {
      bytes[n] = period[n % period.length];
    }
    tone = Files.write(folder.resolve("tone_433.92M_250k.cs8"), bytes);
    out = folder.resolve("out");
  }

  @Test
  void analyzeMakesANewFolderEachTimeUnlessOneIsNamed() throws Exception {
    Files.write(folder.resolve("a.cs8"), new byte[4000]);
    for (int n = 0; n < 2; n++) {
      Process analyze = Cli.process("analyze", "a.cs8").directory(folder.toFile()).start();
      String last = analyze.inputReader().lines().reduce("", (earlier, later) -> later);
      assertThat(analyze.waitFor()).isZero();
      assertThat(folder.resolve(last.replaceFirst("Report +", ""))).isRegularFile();
    }
    assertThat(folder.resolve("analyses").toFile().list()).hasSize(2);
  }

  @Test
  void infoReadsItsUsualFormsAsTheParserDoesAndLeavesTheRestToIt() {
    String file = tone.toString();
    assertThat(InfoCommand.ofPlain("info", "--rate", "3M", file, "--json")).isNotNull();
    assertThat(
            Cli.run("info", "--rate", "3M", file, "--json", "--frequency", "1G", "--format", "cs8")
                .json())
        .isEqualTo(
            Cli.run("info", "--rate=3M", file, "--json", "--frequency=1G", "--format=cs8").json());
    for (String rest :
        List.of("", "a b", "a --rate", "a --rate --json", "a --channel 1", "a --help", "-")) {
      assertThat(InfoCommand.ofPlain(("info " + rest).split(" "))).as(rest).isNull();
    }
  }

  @Test
  void infoSaysWhereEachValueCameFromAndOptionsOverrideIt() {
    assertThat(Cli.run("info", tone, "--rate", "2.4 MS/s").ok().out())
        .contains(
            "from the extension .cs8",
            "2.4 MS/s, from your option",
            "433.92 MHz, from the name",
            "-6.021 dBFS");
    JsonNode json = Cli.run("info", tone, "--json").json();
    assertThat(json.get("datatype").asText()).isEqualTo("ci8");
    assertThat(json.get("samples").asLong()).isEqualTo(4000);
    assertThat(json.get("sample_rate").asDouble()).isEqualTo(250e3);
  }

  @Test
  void analyzeMeasuresTheChosenSpanAndChannel() throws IOException {
    JsonNode json =
        Cli.run(
                "analyze",
                tone,
                "--out",
                out,
                "--start",
                "4ms",
                "--duration",
                "2000samples",
                "--offset",
                "60k",
                "--bandwidth",
                "50k",
                "--json")
            .json();
    assertThat(json.get("samples").asLong()).isEqualTo(2000);
    assertThat(json.get("carrier_offset").asDouble()).isCloseTo(62_500, within(20.0));
    List<String> slots = Files.readAllLines(out.resolve("slots.csv"));
    assertThat(slots).hasSize(9).startsWith("slot,sample,seconds,amplitude,power_dbfs");
    assertThat(slots.get(3)).startsWith("2,1500,0.006,");
    assertThat(Double.parseDouble(slots.get(3).split(",")[3])).isCloseTo(0.5, within(0.002));
    assertThat(Cli.run("analyze", tone, "--out", out).refusal()).contains("--force");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 100, 5000})
  void analyzeCopesWithSilenceAndNoRateAtAnyLength(int samples) throws IOException {
    Path silent = Files.write(folder.resolve("silent.cs16"), new byte[4 * samples]);
    JsonNode json = Cli.run("analyze", silent, "--out", out, "--json").json();
    assertThat(json.get("snr_db").isNull()).isTrue();
    assertThat(out.resolve("report.html"))
        .content()
        .contains("cycles per sample")
        .doesNotContain("NaN");
  }

  @Test
  void markupAndControlCharactersInALabelStayText() throws IOException {
    Files.copy(tone, folder.resolve("a.sigmf-data"));
    Path meta =
        Files.writeString(
            folder.resolve("a.sigmf-meta"),
            """
        {"global": {"core:datatype": "ci8", "core:description": "<img src=x>"},
         "annotations": [{"core:sample_start": 0, "core:label": "<script>\\u001b[2J</script>"}]}
        """);
    Cli.run("analyze", meta, "--out", out).ok();
    assertThat(out.resolve("report.html"))
        .content()
        .contains("&lt;script&gt;", "&lt;img src=x&gt;")
        .doesNotContain("<script", "<img");
    assertThat(Cli.run("info", meta).ok().out()).contains("<script>").doesNotContain("\033");
  }

  @Test
  void convertReportsClippingAndKeepsExistingFiles() {
    Path wav = folder.resolve("loud.wav");
    JsonNode json =
        Cli.run("convert", tone, wav, "--to", "cs16", "--gain", "12dB", "--json").json();
    assertThat(json.get("clipped_values").asLong()).isEqualTo(4000);
    assertThat(Cli.run("info", wav).ok().out()).contains("433.92 MHz, from the auxi chunk");
    assertThat(Cli.run("convert", tone, wav).refusal()).contains("--force");
    assertThat(Cli.run("convert", tone, tone, "--force").refusal()).contains("its own input");
  }

  @ParameterizedTest
  @CsvSource({
    "--rate, -5, sample rate", "--rate, 2 ms, --rate", "--frequency, '1,250 MHz', ambiguous",
    "--format, cs12, --format", "--start, 1s, --start", "--duration, 0, --duration",
    "--offset, 1M, --offset", "--bandwidth, 0, --bandwidth", "--slot, 1ns, --slot",
    "--bins, 1000, --bins", "--channel, 1, channel 1"
  })
  void aBadOptionGivesOneLineAndLeavesNothing(String option, String value, String cause) {
    assertThat(Cli.run("analyze", tone, "--out", out, option, value).refusal()).contains(cause);
    assertThat(folder.toFile().list()).hasSize(1);
  }
}
