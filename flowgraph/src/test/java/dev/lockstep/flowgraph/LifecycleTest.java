package dev.lockstep.flowgraph;

import static dev.lockstep.flowgraph.StreamType.REAL;
import static dev.lockstep.flowgraph.TestBlocks.source;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.flowgraph.TestBlocks.Ported;
import dev.lockstep.flowgraph.TestBlocks.Rationed;
import dev.lockstep.flowgraph.TestBlocks.Regroup;
import dev.lockstep.flowgraph.blocks.NullSink;
import dev.lockstep.flowgraph.blocks.NullSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class LifecycleTest {
  private final Flowgraph graph = new Flowgraph();
  private final Witness sink = new Witness();

  /** A sink that notes each call but those of work. */
  private static final class Witness implements Sink<float[]> {
    final Input<float[]> in = new Input<>("in", REAL);
    final List<String> calls = new ArrayList<>();
    final CountDownLatch fed = new CountDownLatch(1);

    @Override
    public Input<float[]> in() {
      return in;
    }

    @Override
    public void start() {
      calls.add("start");
    }

    @Override
    public Status work() {
      in.consume(in.available());
      if (in.position() > 0) {
        fed.countDown();
      }
      return Status.OK;
    }

    @Override
    public void finish() {
      calls.add("finish");
    }

    @Override
    public void close() {
      calls.add("close");
    }
  }

  /** Swallows its input and fails in the named call. */
  private static final class Faulty extends Ported {
    private final String call;

    Faulty(String call) {
      this.call = call;
    }

    private void fail(String now) throws IOException {
      if (now.equals(call)) {
        throw new IOException("the disk is full");
      }
    }

    @Override
    public void start() throws IOException {
      fail("start");
    }

    @Override
    public Status work() throws IOException {
      fail("work");
      in.consume(in.available());
      return Status.OK;
    }

    @Override
    public void finish() throws IOException {
      fail("finish");
    }
  }

  @Test
  void aCleanEndFinishesAndThenClosesOnce() {
    graph.from(source(1, 2)).to(sink);
    graph.run();
    graph.close();
    assertThat(sink.calls).containsExactly("start", "finish", "close");
    assertThatThrownBy(graph::run).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aCheckStartsNothing() {
    graph.from(source(1, 2)).to(sink);
    graph.check();
    graph.close();
    assertThat(sink.calls).containsExactly("close");
  }

  @ParameterizedTest
  @CsvSource({"start,1", "work,1", "finish,1", "start,3", "work,3", "finish,3"})
  void aFailureNamesTheBlockAndClosesTheSinkUnfinished(String call, int threads) {
    graph.from(source(1, 2)).through(graph.add("writer", new Faulty(call))).to(sink);
    assertThatThrownBy(graph.threads(threads)::run)
        .isInstanceOf(FlowgraphException.class)
        .hasMessage("writer: the disk is full");
    assertThat(sink.calls).containsExactly("start", "close");
    assertThat(graph.isDone()).isTrue();
  }

  @Test
  void badInputStaysBadInput() {
    Ported picky =
        new Ported() {
          @Override
          public Status work() {
            throw new BadInputException("no good");
          }
        };
    graph.from(source(1)).through(graph.add("picky", picky, "g.yaml:3")).to(sink);
    assertThatThrownBy(graph::run)
        .isInstanceOf(BadInputException.class)
        .hasMessage("g.yaml:3: picky: no good");
  }

  @Test
  void aBlockThatOverrunsItsWindowFails() {
    Ported greedy =
        new Ported() {
          @Override
          public Status work() {
            in.consume(in.available() + 1);
            return Status.OK;
          }
        };
    graph.from(source(1)).through(greedy).to(sink);
    assertThatThrownBy(graph::run).hasMessage("Block: moved 2 items on in, which allowed 1");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aStopFromAnotherThreadDeliversAllThatTheSourceMade(int threads) throws Exception {
    NullSource<float[]> zeros = new NullSource<>(REAL, 1);
    graph.from(zeros).through(new Regroup(1, 7)).to(sink);
    CompletableFuture<Void> run = CompletableFuture.runAsync(graph.threads(threads)::run);
    sink.fed.await();
    graph.stop();
    run.get();
    assertThat(sink.calls).containsExactly("start", "finish", "close");
    assertThat(sink.in.position()).isEqualTo((zeros.out().position() + 6) / 7);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void waitingOnTheOutsideWorldIsNoStall(int threads) throws Exception {
    Rationed radio = new Rationed();
    graph.from(radio).to(sink);
    CompletableFuture<Void> run = CompletableFuture.runAsync(graph.threads(threads)::run);
    Thread.sleep(50);
    radio.allowed = 3;
    sink.fed.await();
    graph.stop();
    run.get();
    assertThat(sink.in.position()).isEqualTo(3);
  }

  @Test
  void anInterruptActsAsAStopAndStaysSet() {
    graph.from(new NullSource<>(REAL, 1)).to(sink);
    Thread.currentThread().interrupt();
    graph.run();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(sink.calls).containsExactly("start", "finish", "close");
  }

  @Test
  void aCloseFromAnotherThreadAbandonsTheRun() throws Exception {
    graph.from(new NullSource<>(REAL, 1)).to(sink);
    CompletableFuture<Void> run = CompletableFuture.runAsync(graph::run);
    sink.fed.await();
    graph.close();
    assertThat(sink.calls).containsExactly("start", "close");
    assertThatThrownBy(run::get).hasMessageContaining("closed while it ran");
  }

  @Test
  void aBlockServesOneGraph() {
    NullSink<float[]> used = graph.add(new NullSink<>(REAL));
    assertThatThrownBy(() -> new Flowgraph().add(used)).hasMessageContaining("already in a graph");
  }
}
