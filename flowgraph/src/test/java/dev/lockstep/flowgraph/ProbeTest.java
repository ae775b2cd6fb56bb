package dev.lockstep.flowgraph;

import static dev.lockstep.flowgraph.StreamType.REAL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.flowgraph.blocks.ArraySink;
import dev.lockstep.flowgraph.blocks.ArraySource;
import dev.lockstep.flowgraph.blocks.Gain;
import dev.lockstep.flowgraph.blocks.Lambdas;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbeTest {
  @ParameterizedTest
  @CsvSource({"1,7", "1,4096", "3,100"})
  void probesHoldConsecutiveItemsThoughTheReaderWorksInPlace(int threads, int chunk) {
    float[] ramp = new float[50_000];
    for (int n = 0; n < ramp.length; n++) {
      ramp[n] = n;
    }
    List<Probe<?>> probes = new ArrayList<>();
    ArraySink<float[]> sink = new ArraySink<>(REAL);
    try (Flowgraph graph = new Flowgraph().threads(threads).chunkSize(chunk)) {
      Chain<float[]> out =
          graph
              .from(new ArraySource<>(REAL, ramp, 1))
              .through(Gain.of(REAL, 2))
              .through(Gain.of(REAL, -1));
      out.to(sink);
      out.to(
          Lambdas.sink(
              REAL,
              (items, offset, count) -> {
                if (probes.isEmpty() || probes.get(probes.size() - 1).isFull()) {
                  probes.add(graph.probe(graph.connections().get(1), 1000));
                }
              }));
      graph.run();
    }
    assertThat(probes.stream().filter(Probe::isFull)).hasSizeGreaterThan(2);
    for (Probe<?> probe : probes) {
      float[] expected = new float[probe.count()];
      for (int n = 0; n < expected.length; n++) {
        expected[n] = 2 * (probe.start() + n);
      }
      assertThat(probe.items()).isEqualTo(expected);
    }
    assertThat(sink.items()).hasSize(ramp.length).endsWith(-99_996, -99_998);
  }
}
