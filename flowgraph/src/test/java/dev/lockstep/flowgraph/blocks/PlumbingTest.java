package dev.lockstep.flowgraph.blocks;

import static dev.lockstep.flowgraph.StreamType.REAL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.flowgraph.BlockTester;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(ints = {1, 3, 4096})
record PlumbingTest(int chunk) {
  private static final float[] X = {1, 2, 3, 4};
  private static final IqBuffer Z = new IqBuffer(new float[] {0.5f, 2}, new float[] {-0.25f, -2});

  private <I, O> O apply(Processor<I, O> block, I x) {
    return new BlockTester(block).chunkSize(chunk).feed(block.in(), x).run().output(block.out());
  }

  @Test
  void headKeepsAtMostItsCount() {
    assertThat(apply(new Head<>(REAL, 0), X)).isEmpty();
    assertThat(apply(new Head<>(REAL, 2), X)).containsExactly(1, 2);
    assertThat(apply(new Head<>(REAL, 9), X)).containsExactly(X);
  }

  @Test
  void skipDropsAtMostItsCount() {
    assertThat(apply(new Skip<>(REAL, 3), X)).containsExactly(4);
    assertThat(apply(new Skip<>(REAL, 9), X)).isEmpty();
  }

  @Test
  void delayPutsZerosOrNullsFirst() {
    assertThat(apply(new Delay<>(REAL, 2), X)).containsExactly(0, 0, 1, 2, 3, 4);
    assertThat(apply(new Delay<>(StreamType.objects(String.class), 1), new String[] {"a"}))
        .containsExactly(null, "a");
  }

  @Test
  void throttleIsNeverEarlyAndLosesNothing() {
    ArraySink<float[]> sink = new ArraySink<>(REAL);
    Flowgraph graph = new Flowgraph().chunkSize(chunk);
    graph.from(new ArraySource<>(REAL, X, 100)).through(new Throttle<>(REAL)).to(sink);
    long began = System.nanoTime();
    graph.run();
    assertThat(System.nanoTime() - began).isGreaterThan(29_000_000);
    assertThat(sink.items()).containsExactly(X);
  }

  @Test
  void partsComeApart() {
    assertThat(apply(Convert.realPart(), Z)).containsExactly(0.5f, 2);
    assertThat(apply(Convert.imaginaryPart(), Z)).containsExactly(-0.25f, -2);
  }

  @Test
  void toComplexEndsWithItsShorterInputAndDefaultsToZero() {
    assertThat(apply(new ToComplex(), X).q()).containsExactly(0, 0, 0, 0);
    ToComplex block = new ToComplex();
    BlockTester test = new BlockTester(block).chunkSize(chunk).feed(block.in(), X);
    IqBuffer y = test.feed(block.imaginary(), new float[] {7, 8}).run().output(block.out());
    assertThat(y.i()).containsExactly(1, 2);
    assertThat(y.q()).containsExactly(7, 8);
  }

  @Test
  void bytesSaturate() {
    assertThat(apply(Convert.realToByte(), new float[] {-3, 1.6f, 300, Float.NaN}))
        .containsExactly(0, 2, 255, 0);
    assertThat(apply(Convert.byteToReal(), new byte[] {1, -1})).containsExactly(1, 255);
    assertThat(apply(Convert.pack(SampleFormat.CS8), Z)).containsExactly(64, -32, 127, -128);
  }

  @Test
  void unpackDropsPartOfASample() {
    IqBuffer y = apply(Convert.unpack(SampleFormat.CS16), new byte[] {0, 64, 0, -32, 1, 2, 3});
    assertThat(y.i()).containsExactly(0.5f);
    assertThat(y.q()).containsExactly(-0.25f);
  }
}
