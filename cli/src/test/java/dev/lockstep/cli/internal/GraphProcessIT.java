package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Records from a virtual HackRF, through the real libhackrf. */
class GraphProcessIT {
  private static final Path RECORDER = GraphExamplesTest.EXAMPLES.resolve("record-hackrf.yaml");

  @TempDir Path folder;

  private VirtualBench record(VirtualBench bench, String samples) throws Exception {
    return bench.java(
        Main.class,
        "graph",
        RECORDER,
        "--set",
        "output=a.sigmf-meta",
        "--set",
        "samples=" + samples,
        "--json");
  }

  private JsonNode info() {
    return Cli.run("info", folder.resolve("a.sigmf-meta"), "--json").json();
  }

  @Test
  void theHackRfExampleRecordsWhatItWasAskedFor() throws Exception {
    try (VirtualBench bench = new VirtualBench(folder).set("BENCH_BOARDS", 1)) {
      record(bench, "1M").finish().ok();
      assertThat(bench.events()).noneMatch(event -> event.contains("transmit"));
    }
    JsonNode info = info();
    assertThat(info.get("datatype").asText()).isEqualTo("ci8");
    assertThat(info.get("samples").asLong()).isEqualTo(1_000_000);
    assertThat(info.get("sample_rate").asDouble()).isEqualTo(8e6);
    assertThat(info.get("center_frequency").asDouble()).isEqualTo(100e6);
  }

  @Test
  void ctrlCKeepsEverySampleThatTheRadioGave() throws Exception {
    Cli.Result result;
    try (VirtualBench bench = new VirtualBench(folder).set("BENCH_BOARDS", 1)) {
      record(bench, "1G").await("board 0 receive");
      Thread.sleep(1000);
      result = bench.signal("INT").finish();
    }
    assertThat(result.status()).as(result.err()).isEqualTo(130);
    JsonNode report = new Cli.Result(0, result.bytes(), "").json();
    long received = report.get("blocks").get(0).get("samples").asLong();
    assertThat(info().get("samples").asLong()).isPositive().isEqualTo(received);
    assertThat(Files.size(folder.resolve("a.sigmf-data"))).isEqualTo(2 * received);
  }
}
