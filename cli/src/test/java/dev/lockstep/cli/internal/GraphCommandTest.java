package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.blocks.Fir;
import dev.lockstep.flowgraph.blocks.FrequencyShift;
import dev.lockstep.sdrdriver.recording.Recordings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GraphCommandTest {
  private static final String GRAPH =
      """
      blocks:
        capture: {type: file_source, path: capture.cs8, sample_rate: 8 MS/s, repeat: false}
        first:   {type: head, samples: 8000000}
        tune:    {type: frequency_shift, frequency: -1 MHz}
        channel: {type: fir, taps: [0.25, 0.5, 0.25], decimation: 8}
        power:   {type: magnitude_squared}
        out:     {type: file_sink, path: power.f32}
      connections:
        - capture -> first -> tune -> channel -> power -> out
      """;

  @TempDir Path folder;
  private final byte[] capture = new byte[2 * 10_001];
  private Path graph;
  private Path power;

  @BeforeEach
  void writeInput() throws IOException {
    new Random(1).nextBytes(capture);
    Files.write(folder.resolve("capture.cs8"), capture);
    graph = Files.writeString(folder.resolve("g.yaml"), GRAPH);
    power = folder.resolve("power.f32");
  }

  static FloatBuffer floats(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
  }

  private Complex shifted(int n) {
    return n < 0
        ? Complex.ZERO
        : new Complex(capture[2 * n] / 128.0, capture[2 * n + 1] / 128.0)
            .multiply(ComplexUtils.polar2Complex(1, -2 * Math.PI * n / 8));
  }

  @Test
  void aGraphComputesItsEquationsAndReportsEachBlock() throws IOException {
    String table = Cli.run("graph", graph).ok().out();
    assertThat(table)
        .containsPattern("channel +fir +10001 .*S/s")
        .containsPattern("out +file_sink +1251 ");
    FloatBuffer y = floats(Files.readAllBytes(power));
    assertThat(y.limit()).isEqualTo(1251);
    for (int m = 0; m < y.limit(); m++) {
      Complex sum = shifted(8 * m).add(shifted(8 * m - 1).multiply(2)).add(shifted(8 * m - 2));
      assertThat((double) y.get(m)).isCloseTo(Math.pow(sum.abs() / 4, 2), within(1e-5));
    }
  }

  @Test
  void threadsChangeNoByte() throws IOException {
    Cli.run("graph", graph, "--threads", 1).ok();
    byte[] alone = Files.readAllBytes(power);
    Cli.run("graph", graph, "--threads", 3, "--force").ok();
    assertThat(power).hasBinaryContent(alone);
  }

  @Test
  void jsonCountsTheSamplesOfEachBlock() {
    JsonNode blocks =
        Cli.run("graph", graph, "--set", "first.samples=80", "--json").json().get("blocks");
    assertThat(blocks.get(5).get("name").asText()).isEqualTo("out");
    assertThat(blocks.get(5).get("samples").asLong()).isEqualTo(10);
  }

  @Test
  void anOutputIsReplacedOnlyByForce() throws IOException {
    Files.writeString(power, "mine");
    assertThat(Cli.run("graph", graph).refusal()).contains("g.yaml:7", "out", "--force");
    assertThat(power).hasContent("mine");
    Cli.run("graph", graph, "--force").ok();
    assertThat(power).hasSize(4 * 1251);
  }

  @Test
  void twoSinksMayNotShareAPath() {
    String twin = "blocks.twin={type: file_sink, path: '" + folder + "/./power.f32'}";
    assertThat(Cli.run("graph", graph, "--set", twin, "--force").refusal())
        .contains("twin.path: out writes there too");
  }

  @Test
  void aCheckWritesNothing() {
    assertThat(Cli.run("graph", graph, "--check").ok().out()).contains("6 blocks, 5 connections");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("g.yaml", "capture.cs8");
  }

  @Test
  void aCheckFindsWhatDependsOnTheRate() {
    assertThat(Cli.run("graph", graph, "--check", "--set", "tune.frequency=9 MHz").refusal())
        .contains("g.yaml:4: tune:");
  }

  @Test
  void mismatchedRatesAndCyclesNameTheirLine() throws IOException {
    Files.writeString(
        graph,
        """
        blocks:
          a: {type: null_source, sample_rate: 2 MS/s}
          b: {type: null_source, sample_rate: 1 MS/s}
          sum: {type: add}
          back: {type: delay, samples: 0}
        connections: [a -> sum, b -> sum, sum -> back -> sum]
        """);
    assertThat(Cli.run("graph", graph).refusal())
        .contains("g.yaml:4: sum: the sample rates differ");
    assertThat(Cli.run("graph", graph, "--set", "b.sample_rate=2M").refusal())
        .containsPattern("g.yaml:\\d: \\w+: the cycle .*sum -> back.* has no delay");
  }

  @Test
  void aRadioSinkIsRefusedWithoutTransmit() throws IOException {
    Files.writeString(
        graph,
        GRAPH
            .replace("file_sink, path: power.f32", "radio_sink, frequency: 915 MHz")
            .replace("magnitude_squared", "conjugate")
            .replace("decimation: 8", "decimation: 1"));
    assertThat(Cli.run("graph", graph).refusal()).contains("g.yaml:7", "--transmit");
  }

  @Test
  void diagramsShowBlocksTypesAndRatesEvenIfTheOutputExists() throws IOException {
    Files.writeString(power, "mine");
    assertThat(Cli.run("graph", graph, "--diagram", "-").ok().out())
        .startsWith("digraph")
        .contains("\"power\" -> \"out\" [label=\"real, 1 MS/s\"];");
    Path mermaid = folder.resolve("g.mmd");
    Cli.run("graph", graph, "--diagram", mermaid).ok();
    assertThat(mermaid)
        .content()
        .contains("b3[\"channel<br>fir\"]", "b2 -->|\"complex, 8 MS/s\"| b3");
    assertThat(Cli.run("graph", graph, "--diagram", mermaid).refusal()).contains("--force");
    assertThat(Cli.run("graph", graph, "--diagram", folder.resolve("g.png")).refusal())
        .contains(".dot");
    assertThat(power).hasContent("mine");
  }

  @Test
  void theSvgDiagramIsWellFormedAndShowsANestedGraphsParts() throws Exception {
    Path inner =
        Files.writeString(
            folder.resolve("inner.yaml"),
            "{blocks: {in: input, größe: magnitude, out: output}, connections: [in -> größe -> out]}");
    Path outer =
        Files.writeString(
            folder.resolve("outer.yaml"),
            "{blocks: {a: null_source, b: {type: graph, path: inner.yaml}, c: null_sink}, connections: [a -> b -> c]}");
    Path svg = folder.resolve("g.svg");
    Cli.run("graph", outer, "--diagram", svg).ok();
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(svg.toFile())
                .getDocumentElement()
                .getTextContent())
        .contains("a → b/größe", "magnitude", "real, 1 MS/s");
    assertThat(Cli.run("graph", inner).refusal()).contains("inner.yaml:1", "cannot run alone");
    assertThat(Cli.run("graph", outer, "--ui", "--check").refusal()).contains("leave out --check");
  }

  @Test
  void aGraphInJavaIsOneExpression() {
    Path wide = folder.resolve("capture.sigmf-meta");
    Path narrow = folder.resolve("channel.sigmf-meta");
    Cli.run("convert", folder.resolve("capture.cs8"), wide, "--rate", "8M", "--frequency", "914M")
        .ok();
    try (Flowgraph flowgraph = new Flowgraph()) {
      flowgraph
          .from(Recordings.source(wide))
          .through(new FrequencyShift(-1e6))
          .through(Fir.lowPass(200e3).decimate(8))
          .to(Recordings.sink(narrow));
      flowgraph.run();
    }
    JsonNode info = Cli.run("info", narrow, "--json").json();
    assertThat(info.get("samples").asLong()).isEqualTo(1251);
    assertThat(info.get("sample_rate").asDouble()).isEqualTo(1e6);
    assertThat(info.get("center_frequency").asDouble()).isEqualTo(915e6);
  }

  @Test
  void aWiringFaultIsNamedAheadOfItsEffectOnASink() throws IOException {
    String blocks =
        """
        blocks:
          noise: {type: noise_source, sample_rate: 1M}
          power: magnitude_squared
          tune: {type: frequency_shift, frequency: 1k}
          out: {type: file_sink, path: power.f32}
        """;
    Path file = folder.resolve("wiring.yaml");
    Files.writeString(file, blocks + "connections: [noise -> power -> tune -> out]");
    assertThat(Cli.run("graph", file, "--check").err())
        .contains("power.out gives real items but tune.in takes complex");
    Files.writeString(file, blocks + "connections: [noise -> tune -> power]");
    assertThat(Cli.run("graph", file, "--check").err())
        .contains("wiring.yaml:5: out: input in is not connected");
  }
}
