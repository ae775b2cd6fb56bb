package dev.lockstep.flowgraph;

import static dev.lockstep.flowgraph.StreamType.REAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.lockstep.flowgraph.blocks.ArraySink;
import dev.lockstep.flowgraph.blocks.ArraySource;
import dev.lockstep.flowgraph.blocks.Delay;
import dev.lockstep.flowgraph.blocks.Head;
import dev.lockstep.flowgraph.blocks.Lambdas;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompositeTest {
  private static Processor<float[], float[]> lateSquare() {
    return Composite.of(
        REAL, REAL, in -> in.through(new Delay<>(REAL, 1)).through(Lambdas.real(x -> x * x)));
  }

  private static Processor<float[], float[]> wire() {
    return Composite.of(REAL, REAL, in -> in);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100})
  void itemsRatesAndTagsPassThrough(int chunk) {
    Processor<float[], float[]> block =
        Composite.of(REAL, REAL, in -> in.through(wire()).through(lateSquare()).through(wire()));
    BlockTester tester = new BlockTester(block).chunkSize(chunk).sampleRate(48_000);
    tester.feed(block.in(), new float[] {1, 2, 3}, new Tag(1, "mark", "x")).run();
    assertThat(tester.output(block.out())).containsExactly(0, 1, 4, 9);
    assertThat(tester.tags(block.out())).containsExactly(new Tag(2, "mark", "x"));
    assertThat(tester.outputRate(block.out())).isEqualTo(48_000);
    assertThat(block.in().sampleRate()).isEqualTo(48_000);
  }

  @Test
  void theGraphJoinsThePartsDirectlyAndNamesThemAfterTheComposite() {
    Composite meter = new Composite();
    Input<float[]> in = new Input<>("in", REAL);
    Output<float[]> copy = new Output<>("copy", REAL);
    Output<float[]> power = new Output<>("power", REAL);
    meter.from(in).to(copy);
    meter.from(in).through(meter.add("square", lateSquare())).to(power);
    meter
        .from(in)
        .through(meter.add("spare", new Head<>(REAL, 1)))
        .to(new Output<>("first", REAL).optional());
    ArraySink<float[]> copies = new ArraySink<>(REAL);
    ArraySink<float[]> powers = new ArraySink<>(REAL);
    try (Flowgraph graph = new Flowgraph()) {
      graph.from(graph.add("x", new ArraySource<>(REAL, new float[] {2, 3}, 1))).to(in);
      graph.add("meter", meter);
      graph.from(copy).to(graph.add("a", copies));
      graph.from(power).to(graph.add("b", powers));
      graph.run();
      assertThat(graph.connections())
          .extracting(Connection::fromBlock, Connection::toBlock)
          .containsExactlyInAnyOrder(
              tuple("x", "a"),
              tuple("x", "meter/spare"),
              tuple("x", "meter/square/Delay"),
              tuple("meter/square/Delay", "meter/square/Lambda"),
              tuple("meter/square/Lambda", "b"));
    }
    assertThat(copies.items()).containsExactly(2, 3);
    assertThat(powers.items()).containsExactly(0, 4, 9);
  }

  @Test
  void aCycleMayPassThroughComposites() {
    Processor<float[], float[]> delay =
        Composite.of(REAL, REAL, in -> in.through(new Delay<>(REAL, 1)));
    ArraySink<float[]> sink = new ArraySink<>(REAL);
    try (Flowgraph graph = new Flowgraph()) {
      Chain<float[]> count = graph.from(delay).through(wire()).through(Lambdas.real(x -> x + 1));
      count.to(delay);
      count.through(new Head<>(REAL, 4)).to(sink);
      graph.run();
    }
    assertThat(sink.items()).containsExactly(1, 2, 3, 4);
  }

  @Test
  void aCycleOfBarePortsIsRefused() {
    Flowgraph graph = new Flowgraph();
    Processor<float[], float[]> wire = graph.add("loop", wire());
    graph.from(wire).through(wire()).to(wire);
    assertThatThrownBy(graph::check).hasMessageContaining("feeds itself");
  }

  @Test
  void aCompositeServesOneGraph() {
    Processor<float[], float[]> block = new Flowgraph().add(lateSquare());
    assertThatThrownBy(() -> new Flowgraph().add(block)).hasMessageContaining("already in a graph");
  }

  @Test
  void lambdasMakeASourceAndASink() {
    List<Float> seen = new ArrayList<>();
    try (Flowgraph graph = new Flowgraph().chunkSize(2)) {
      graph
          .from(Lambdas.source(REAL, 1, (y, to, count) -> Arrays.fill(y, to, to + count, 7)))
          .through(new Head<>(REAL, 3))
          .to(
              Lambdas.sink(
                  REAL,
                  (x, from, count) -> {
                    for (int n = 0; n < count; n++) {
                      seen.add(x[from + n]);
                    }
                  }));
      graph.run();
    }
    assertThat(seen).containsExactly(7f, 7f, 7f);
  }
}
