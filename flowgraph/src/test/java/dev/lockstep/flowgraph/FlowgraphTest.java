package dev.lockstep.flowgraph;

import static dev.lockstep.flowgraph.StreamType.REAL;
import static dev.lockstep.flowgraph.TestBlocks.ramp;
import static dev.lockstep.flowgraph.TestBlocks.source;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.lockstep.flowgraph.TestBlocks.Echo;
import dev.lockstep.flowgraph.TestBlocks.Ported;
import dev.lockstep.flowgraph.TestBlocks.Rationed;
import dev.lockstep.flowgraph.TestBlocks.Regroup;
import dev.lockstep.flowgraph.TestBlocks.Scale;
import dev.lockstep.flowgraph.TestBlocks.Sum;
import dev.lockstep.flowgraph.blocks.ArraySink;
import dev.lockstep.flowgraph.blocks.Delay;
import dev.lockstep.flowgraph.blocks.Head;
import dev.lockstep.flowgraph.blocks.NullSink;
import dev.lockstep.flowgraph.blocks.NullSource;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class FlowgraphTest {
  private final Flowgraph graph = new Flowgraph();
  private final ArraySink<float[]> sink = new ArraySink<>(REAL);

  @Test
  void theSampleRateFlowsDownThroughRateChangesAndCycles() {
    Sum sum = new Sum();
    Echo inCycle = new Echo(1);
    Chain<float[]> total = graph.from(source(1)).through(new Regroup(3, 4)).through(sum);
    total.through(new Delay<>(REAL, 1)).through(inCycle).to(sum.other);
    total.to(sink);
    graph.check();
    assertThat(sink.in().sampleRate()).isEqualTo(750);
    assertThat(inCycle.in().sampleRate()).isEqualTo(750);
  }

  @Test
  void unequalRatesAtOneBlockAreRefused() {
    Sum sum = graph.add("mix", new Sum());
    graph.from(source(1)).through(sum).to(sink);
    graph.from(source(1)).through(new Regroup(1, 4)).to(sum.other);
    assertThatThrownBy(graph::check)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("mix: the sample rates differ", "1000 S/s", "250 S/s");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCycleWithNoDelayIsRefused(boolean hasEmptyDelayBlock) {
    Sum sum = new Sum();
    Chain<float[]> total = graph.from(source(1)).through(sum);
    (hasEmptyDelayBlock ? total.through(new Delay<>(REAL, 0)) : total).to(sum.other);
    assertThatThrownBy(graph::run)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("the cycle", "Sum -> ", "has no delay");
  }

  @Test
  void aLoosePortIsNamed() {
    graph.from(source(1)).through(new Sum()).to(sink);
    assertThatThrownBy(graph::run).hasMessageStartingWith("Sum: input other is not connected");
  }

  @Test
  void aPortOfABlockThatWasNeverAddedIsRefused() {
    graph.from(source(1)).to(sink.in());
    assertThatThrownBy(graph::run).hasMessageContaining("belongs to no block of this graph");
  }

  @Test
  void wrongPortTypesDoNotCompile(@TempDir Path folder) throws Exception {
    assertThat(compilerErrors(folder, "REAL")).isEmpty();
    assertThat(compilerErrors(folder, "COMPLEX")).contains("compiler.err.cant.apply.symbol");
  }

  private static String compilerErrors(Path folder, String sinkType) throws Exception {
    String program =
        """
        import dev.lockstep.flowgraph.*;
        import dev.lockstep.flowgraph.blocks.*;
        class Wiring {{
          new Flowgraph().from(new NullSource<>(StreamType.REAL, 1)).to(new NullSink<>(StreamType.%s));
        }}
        """;
    Path file = Files.writeString(folder.resolve("Wiring.java"), program.formatted(sinkType));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    String classes = System.getProperty("java.class.path");
    ToolProvider.getSystemJavaCompiler()
        .run(null, errors, errors, "-XDrawDiagnostics", "-cp", classes, file.toString());
    return errors.toString();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aCycleWhoseDelayIsTooShortSaysWhoWaitsForWhat(int threads) {
    Sum sum = new Sum();
    Chain<float[]> total = graph.from(new NullSource<>(REAL, 1)).through(sum);
    total.through(new Regroup(8, 8)).through(new Delay<>(REAL, 5)).to(sum.other);
    total.to(sink);
    assertThatThrownBy(graph.threads(threads)::run)
        .isInstanceOf(FlowgraphException.class)
        .hasMessageContaining("Regroup.in waits for 8 items from Sum.out and has 5")
        .hasMessageMatching(".*Regroup.in waits.*NullSource.out waits for Sum to read.*");
  }

  @Test
  void aStallNoticedWhileItsSourceStillRunsIsReportedWhole() {
    Output<float[]> out = new Output<>("out", REAL);
    Source<float[]> slow =
        new Source<>() {
          @Override
          public Output<float[]> out() {
            return out;
          }

          @Override
          public Status work() {
            LockSupport.parkNanos(20_000_000); // So that a time slice ends before its buffer fills.
            out.produce(Math.min(out.space(), 10_000));
            return Status.OK;
          }
        };
    Sum sum = new Sum();
    Chain<float[]> total = graph.from(graph.add("slow", slow)).through(sum);
    total.through(new Regroup(8, 8)).through(new Delay<>(REAL, 5)).to(sum.other);
    total.to(sink);
    assertThatThrownBy(graph.threads(1)::run)
        .hasMessageMatching(".*Regroup.in waits.*slow.out waits for Sum to read.*");
  }

  @Test
  void aStuckPartIsReportedWhileAnotherPartWaitsOrRuns() {
    graph.from(new Rationed()).to(new NullSink<>(REAL));
    graph.from(new NullSource<>(REAL, 1)).to(new NullSink<>(REAL));
    Ported idle =
        new Ported() {
          @Override
          public Status work() {
            return Status.OK;
          }
        };
    graph.from(new NullSource<>(REAL, 1)).through(graph.add("idle", idle)).to(sink);
    assertThatThrownBy(graph::run).hasMessageContaining("idle moves nothing");
  }

  @Test
  void branchesThatDriftApartStopAtTheBufferLimit() {
    Sum sum = new Sum();
    sum.other.anyRate();
    Chain<float[]> zeros = graph.from(new NullSource<>(REAL, 1));
    zeros.through(new Regroup(1, 1000)).to(sum.other);
    zeros.through(sum).to(new NullSink<>(REAL));
    assertThatThrownBy(graph.threads(1)::run).hasMessageContaining("must have equal rates");
  }

  @Test
  void aHeadEndsAnEndlessSourceEvenThroughACycle() {
    Sum sum = new Sum();
    Chain<float[]> total = graph.from(source(1).repeat()).through(sum);
    total.through(new Delay<>(REAL, 1)).to(sum.other);
    total.through(new Head<>(REAL, 4)).to(sink);
    graph.run();
    assertThat(sink.items()).containsExactly(1, 2, 3, 4);
  }

  @Test
  void aFullBufferHoldsTheSourceBack() {
    NullSource<float[]> zeros = new NullSource<>(REAL, 1);
    Sum sum = new Sum();
    graph.from(zeros).through(sum).to(sink);
    graph.from(new Rationed()).to(sum.other);
    graph.chunkSize(100).step();
    assertThat(zeros.out().position()).isBetween(100L, 1000L);
  }

  @Test
  void aStepDoesAllThatTheOutsideWorldAllowsAndNoMore() {
    Rationed radio = new Rationed();
    graph.from(radio).through(new Regroup(1, 10)).to(sink);
    assertThat(graph.step()).isFalse();
    radio.allowed = 25;
    assertThat(graph.step()).isTrue();
    assertThat(sink.items()).containsExactly(10, 10);
    graph.stop();
    graph.step();
    assertThat(sink.items()).containsExactly(10, 10, 5);
    assertThat(graph.isDone()).isTrue();
  }

  @Test
  void stepsAndControlsAllocateNothing() {
    Rationed radio = new Rationed();
    Scale scale = new Scale();
    graph.from(radio).through(scale).through(new Echo(16)).to(new NullSink<>(REAL));
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = 0;
    for (int step = 0; step < 11_000; step++) {
      before = step == 1000 ? threads.getCurrentThreadAllocatedBytes() : before;
      scale.gain.at(radio.allowed + 7, step % 2);
      radio.allowed += 50;
      graph.step();
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000);
    assertThat(scale.in().position()).isEqualTo(550_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aChangeQueuedByAnUpstreamBlockAppliesAtItsSample(int threads) {
    Scale scale = new Scale();
    SyncBlock<float[], float[]> announcer =
        new SyncBlock<>(REAL, REAL) {
          @Override
          protected void process(float[] x, int from, float[] y, int to, int count) {
            for (int n = 0; n < count; n++) {
              if (x[from + n] % 7 == 0) {
                scale.gain.at(out().position() + n, x[from + n]);
              }
            }
            Arrays.fill(y, to, to + count, 1);
          }
        };
    graph.from(source(ramp(50_000))).through(announcer).through(scale).to(sink);
    graph.threads(threads).chunkSize(100).run();
    float[] expected = new float[50_000];
    for (int n = 0; n < expected.length; n++) {
      expected[n] = n - n % 7;
    }
    assertThat(Arrays.mismatch(sink.items(), expected)).isEqualTo(-1);
    assertThat(scale.gain.late()).isZero();
  }

  @Test
  void aLateChangeAppliesAtOnceAndIsCounted() {
    Rationed radio = new Rationed();
    Scale scale = new Scale();
    graph.from(radio).through(scale).to(sink);
    radio.allowed = 2;
    graph.step();
    scale.gain.at(1, 5);
    scale.gain.at(3, 6);
    scale.gain.at(3, 7);
    radio.allowed = 4;
    graph.step();
    assertThat(sink.items()).containsExactly(1, 1, 5, 7);
    assertThat(scale.gain.late()).isEqualTo(1);
  }

  @Test
  void statisticsCountEachBlocksItems() {
    graph.from(source(ramp(100))).through(new Regroup(1, 10)).to(sink);
    graph.run();
    assertThat(graph.statistics())
        .extracting(BlockStatistics::items)
        .containsExactly(100L, 100L, 10L);
  }
}
