package dev.lockstep.flowgraph;

import static dev.lockstep.flowgraph.StreamType.REAL;
import static dev.lockstep.flowgraph.TestBlocks.MODULUS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.flowgraph.TestBlocks.Echo;
import dev.lockstep.flowgraph.TestBlocks.Ported;
import dev.lockstep.flowgraph.TestBlocks.Regroup;
import dev.lockstep.flowgraph.TestBlocks.Scale;
import dev.lockstep.flowgraph.TestBlocks.Sum;
import dev.lockstep.flowgraph.blocks.ArraySink;
import dev.lockstep.flowgraph.blocks.Delay;
import dev.lockstep.flowgraph.blocks.Head;
import dev.lockstep.flowgraph.blocks.Skip;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** Each random graph is also worked out on whole arrays, with no buffer or scheduler. */
class RandomGraphTest {
  private static final int[] CHUNKS = {1, 2, 7, 64, 500, 4096, Flowgraph.DEFAULT_CHUNK};

  @Property(tries = 300, seed = "1", shrinking = ShrinkingMode.OFF)
  void oneThreadGivesEverySampleAndTag(@ForAll long seed) {
    new Case(seed).verify(graph -> graph.threads(1).run());
  }

  @Property(tries = 200, seed = "2", shrinking = ShrinkingMode.OFF)
  void severalThreadsGiveEverySampleAndTag(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 4) int threads) {
    new Case(seed).verify(graph -> graph.threads(threads).run());
  }

  @Property(tries = 300, seed = "4", shrinking = ShrinkingMode.OFF)
  void twoThreadsThatSwapHalvesGiveEverySampleAndTag(@ForAll long seed) {
    new Case(seed)
        .verify(
            graph -> {
              graph.pingPongFromRate = 0;
              graph.threads(2).run();
            });
  }

  @Property(tries = 100, seed = "3", shrinking = ShrinkingMode.OFF)
  void steppingGivesEverySampleAndTag(@ForAll long seed) {
    new Case(seed).verify(Flowgraph::step);
  }

  /** A stream in the graph, beside what it must carry. */
  private record Wire(Chain<float[]> chain, float[] values, List<Tag> tags) {
    float at(int n) {
      return n < 0 ? 0 : values[n];
    }

    int length() {
      return values.length;
    }
  }

  private static final class Case {
    private final Random random;
    private final Flowgraph graph = new Flowgraph();
    private final List<Wire> wires = new ArrayList<>();
    private final List<Wire> loose = new ArrayList<>();
    private final int scale;

    Case(long seed) {
      random = new Random(seed);
      int chunk = CHUNKS[random.nextInt(CHUNKS.length)];
      graph.chunkSize(chunk);
      scale = 20 * Math.min(chunk + 10, 1500);
      for (int count = 1 + random.nextInt(2); count > 0; count--) {
        add(source());
      }
      for (int count = 1 + random.nextInt(10); count > 0; count--) {
        Wire x = pick();
        add(
            switch (random.nextInt(9)) {
              case 0 -> echo(x, size());
              case 1 -> delay(x, size());
              case 2 -> skip(x, size());
              case 3 -> head(x, random.nextInt(2 * scale));
              case 4 -> regroup(x, x.length() > scale ? 1 : 1 + random.nextInt(4), 1 + size() % 9);
              case 5 -> loop(x, 1 + size());
              case 6 -> controlled(x);
              default -> sum(x, pick());
            });
      }
    }

    void verify(Consumer<Flowgraph> run) {
      loose.add(wires.get(random.nextInt(wires.size())));
      List<ArraySink<float[]>> sinks = new ArrayList<>();
      for (Wire wire : loose) {
        sinks.add(new ArraySink<>(REAL));
        wire.chain.to(sinks.get(sinks.size() - 1));
      }
      run.accept(graph);
      assertThat(graph.isDone()).isTrue();
      for (int index = 0; index < loose.size(); index++) {
        Wire wire = loose.get(index);
        assertThat(Arrays.mismatch(sinks.get(index).items(), wire.values)).isEqualTo(-1);
        assertThat(sinks.get(index).tags()).isEqualTo(wire.tags);
      }
    }

    private int size() {
      return random.nextInt(random.nextBoolean() ? 10 : scale / 3);
    }

    private void add(Wire wire) {
      wires.add(wire);
      loose.add(wire);
    }

    private Wire pick() {
      Wire wire = wires.get(random.nextBoolean() ? wires.size() - 1 : random.nextInt(wires.size()));
      loose.remove(wire);
      return wire;
    }

    private static Wire wire(
        Chain<float[]> chain, int length, IntToDoubleFunction value, Stream<Tag> tags) {
      float[] values = new float[length];
      for (int n = 0; n < length; n++) {
        values[n] = (float) value.applyAsDouble(n);
      }
      return new Wire(
          chain,
          values,
          tags.filter(tag -> tag.sample() >= 0 && tag.sample() < length)
              .sorted(Comparator.comparingLong(Tag::sample).thenComparing(Tag::key))
              .toList());
    }

    private static Stream<Tag> moved(Wire x, LongUnaryOperator map) {
      return x.tags.stream().map(t -> new Tag(map.applyAsLong(t.sample()), t.key(), t.value()));
    }

    private Wire source() {
      int length = random.nextInt(10) == 0 ? random.nextInt(3) : random.nextInt(scale);
      float[] values = new float[length];
      for (int n = 0; n < length; n++) {
        values[n] = random.nextInt(MODULUS);
      }
      List<Tag> tags =
          random.ints(4, 0, scale).mapToObj(at -> new Tag(at, "tag" + at, at)).toList();
      Ported tagger =
          new Ported() {
            @Override
            public void start() {
              tags.forEach(out::tag);
            }

            @Override
            public Status work() {
              int count = Math.min(in.available(), out.space());
              REAL.copy(in.buffer(), in.offset(), out.buffer(), out.offset(), count);
              in.consume(count);
              out.produce(count);
              return Status.OK;
            }
          };
      Chain<float[]> chain = graph.from(TestBlocks.source(values)).through(tagger);
      return wire(chain, length, n -> values[n], tags.stream());
    }

    private Wire echo(Wire x, int lag) {
      Chain<float[]> chain = x.chain.through(new Echo(lag));
      return wire(chain, x.length(), n -> (x.at(n) + x.at(n - lag)) % MODULUS, x.tags.stream());
    }

    private Wire delay(Wire x, int by) {
      Chain<float[]> chain = x.chain.through(new Delay<>(REAL, by));
      return wire(chain, x.length() + by, n -> x.at(n - by), moved(x, at -> at + by));
    }

    private Wire skip(Wire x, int by) {
      Chain<float[]> chain = x.chain.through(new Skip<>(REAL, by));
      return wire(chain, Math.max(0, x.length() - by), n -> x.at(n + by), moved(x, at -> at - by));
    }

    private Wire head(Wire x, int count) {
      Chain<float[]> chain = x.chain.through(new Head<>(REAL, count));
      return wire(chain, Math.min(count, x.length()), x::at, x.tags.stream());
    }

    private Wire regroup(Wire x, int up, int down) {
      IntToDoubleFunction value =
          n -> {
            float sum = 0;
            for (int k = n / up * down; k < Math.min(x.length(), (n / up + 1) * down); k++) {
              sum += x.at(k);
            }
            return sum % MODULUS + n % up;
          };
      return wire(
          x.chain.through(new Regroup(up, down)),
          (x.length() + down - 1) / down * up,
          value,
          moved(x, at -> (at * up + down - 1) / down));
    }

    private Wire controlled(Wire x) {
      Scale block = new Scale();
      int off = size();
      int on = off + 1 + size();
      block.gain.at(on, 1);
      block.gain.at(off, 0);
      IntToDoubleFunction value = n -> n >= off && n < on ? 0 : x.at(n);
      return wire(x.chain.through(block), x.length(), value, x.tags.stream());
    }

    private Wire sum(Wire a, Wire b) {
      Sum sum = new Sum();
      sum.other.anyRate();
      b.chain.to(sum.other);
      IntToDoubleFunction value = n -> (a.at(n) + b.at(n)) % MODULUS;
      return wire(a.chain.through(sum), Math.min(a.length(), b.length()), value, a.tags.stream());
    }

    /** y[n] = x[n] + y[n − lag] + y[n − lag − 1]. */
    private Wire loop(Wire x, int lag) {
      Sum sum = new Sum();
      Chain<float[]> chain = x.chain.through(sum);
      chain.through(new Delay<>(REAL, lag)).through(new Echo(1)).to(sum.other);
      Wire y = new Wire(chain, new float[x.length()], x.tags);
      for (int n = 0; n < x.length(); n++) {
        y.values[n] = (x.at(n) + y.at(n - lag) + y.at(n - lag - 1)) % MODULUS;
      }
      return y;
    }
  }
}
