package dev.lockstep.cli.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import dev.lockstep.flowgraph.graphfile.Permissions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphPageTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "0, x.out → first.in, Constellation",
    "2, first.out → estimate.in, Waterfall",
    "3, estimate.out → control.in, Measurement[",
    "4, estimate.amplitude → round.in, Histogram",
    "6, round.out → bytes.in, Time plot",
    "99, x.out → first.in, Items 0 to 4095."
  })
  void everyKindOfStreamIsShown(int view, String heading, String shown) throws IOException {
    String yaml =
        """
        blocks:
          x: null_source
          first: {type: head, samples: 20000}
          estimate: slot_amplitude
          control: {type: beam_controller, transmitters: 2}
          round: real_to_byte
          answers: null_sink
          bytes: null_sink
        connections: [x -> first -> estimate -> control -> answers, first -> estimate.reference,
                      estimate.amplitude -> round -> bytes]
        """;
    GraphFile file = GraphFile.load(Files.writeString(folder.resolve("g.yaml"), yaml), List.of());
    try (Flowgraph graph = file.build(Permissions.NONE)) {
      GraphPage page = new GraphPage("<b>.yaml", graph, GraphBlocks.of(file, graph));
      assertThat(page.draw(view).content()).contains("Starting", "No item has passed");
      page.begin();
      graph.run();
      page.end("Finished");
      assertThat(page.draw(view).content())
          .contains("&lt;b&gt;.yaml", "Finished", heading, shown, ">20000<")
          .doesNotContain("<b>", "Infinity");
    }
  }

  /** Noise of power 1 at 1 MS/s has 1e-6 a hertz, or twice that if it is real and so one-sided. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theSpectrumIsAPowerDensity(boolean complex) {
    Random random = new Random(1);
    IqBuffer noise = new IqBuffer(4096);
    for (int n = 0; n < noise.length(); n++) {
      noise.i()[n] = (float) (random.nextGaussian() * (complex ? Math.sqrt(0.5) : 1));
      noise.q()[n] = (float) (complex ? random.nextGaussian() * Math.sqrt(0.5) : 0);
    }
    StreamCharts charts = new StreamCharts(complex, 1e6);
    charts.add(noise);
    double mean =
        Arrays.stream(charts.levelsDb()).map(db -> Math.pow(10, db / 10)).average().orElseThrow();
    assertThat(mean / (complex ? 1e-6 : 2e-6)).isCloseTo(1, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(floats = {0, Float.NaN, Float.POSITIVE_INFINITY, Float.MAX_VALUE})
  void extremeSamplesAreDrawn(float value) {
    for (boolean complex : new boolean[] {true, false}) {
      IqBuffer samples = new IqBuffer(300);
      Arrays.fill(samples.i(), value);
      StreamCharts charts = new StreamCharts(complex, Double.NaN);
      charts.add(samples);
      assertThat(charts.charts())
          .hasSize(4)
          .allSatisfy(
              chart ->
                  assertThat(chart.svg().replaceAll("base64,[^\"]*", ""))
                      .doesNotContain("NaN", "Infinity"));
    }
  }
}
