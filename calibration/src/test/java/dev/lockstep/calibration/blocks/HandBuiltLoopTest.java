package dev.lockstep.calibration.blocks;

import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.StreamType.REAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.FeedbackAlgorithms;
import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.BlockTester;
import dev.lockstep.flowgraph.Chain;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.blocks.ArraySink;
import dev.lockstep.flowgraph.blocks.ArraySource;
import dev.lockstep.flowgraph.blocks.Delay;
import dev.lockstep.flowgraph.blocks.Head;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HandBuiltLoopTest {
  private static final int SLOT = 20;
  private static final int SLOTS = 600;
  private static final double[] GAINS = {1, 0.5, 0.8};
  private static final double[] PHASES = {0, 2.5, -2};

  private record Pair(Input<IqBuffer> a, Input<IqBuffer> b, Output<IqBuffer> out)
      implements Source<IqBuffer> {
    Pair() {
      this(new Input<>("a", COMPLEX), new Input<>("b", COMPLEX), new Output<>("out", COMPLEX));
    }

    @Override
    public List<Input<?>> inputs() {
      return List.of(a, b);
    }

    @Override
    public Status work() {
      int count = Math.min(out.space(), Math.min(a.available(), b.available()));
      Samples.add(
          a.buffer(), a.offset(), b.buffer(), b.offset(), out.buffer(), out.offset(), count);
      a.consume(count);
      b.consume(count);
      out.produce(count);
      return Status.OK;
    }
  }

  private static float[] amplitudes(Flowgraph graph, String name, int late, int cycleDelay) {
    FeedbackAlgorithm algorithm = FeedbackAlgorithms.named(name);
    LoopSetup setup = new LoopSetup(GAINS.length, 7, late);
    IqBuffer symbols = new IqBuffer(new float[] {1, 0, -1}, new float[] {0, 1, 0});
    Chain<IqBuffer> message =
        graph
            .from(new ArraySource<>(COMPLEX, symbols, 1e3).repeat())
            .through(new Head<>(COMPLEX, SLOT * SLOTS));
    Delay<Answer[]> link = new Delay<>(Answer.STREAM, cycleDelay);
    Chain<IqBuffer> air = null;
    for (int index = 0; index < GAINS.length; index++) {
      BeamTransmitter transmitter = new BeamTransmitter(algorithm, setup, index, SLOT);
      graph.from(link).to(transmitter.feedback());
      Chain<IqBuffer> path =
          message.through(transmitter).through(new Channel(GAINS[index], PHASES[index], 0, 0));
      if (air != null) {
        Pair sum = new Pair();
        air.to(sum.a);
        path.to(sum.b);
        path = graph.from(sum);
      }
      air = path;
    }
    SlotAmplitude estimator = new SlotAmplitude(SLOT, 0);
    message.to(estimator.reference());
    air.through(estimator).through(new BeamController(algorithm, setup)).to(link);
    ArraySink<float[]> sink = new ArraySink<>(REAL);
    graph.from(estimator.amplitude()).to(sink);
    graph.run();
    return sink.items();
  }

  @ParameterizedTest
  @CsvSource({"one-bit,0", "one-bit,2", "tracking,0", "sweep,0", "training,1"})
  void theAmplitudeClimbsFromThePhasorSumToTheSumOfTheGains(String algorithm, int late) {
    float[] amplitudes = amplitudes(new Flowgraph(), algorithm, late, late + 1);
    assertThat(amplitudes).hasSize(SLOTS);
    double best = 0;
    for (int slot = SLOTS - 100; slot < SLOTS; slot++) {
      best = Math.max(best, amplitudes[slot]);
    }
    assertThat(best).isBetween(0.99 * 2.3, 2.3001);
  }

  @Test
  void theFirstSlotIsThePlainPhasorSum() {
    double re = 1 + 0.5 * Math.cos(2.5) + 0.8 * Math.cos(-2);
    double im = 0.5 * Math.sin(2.5) + 0.8 * Math.sin(-2);
    assertThat((double) amplitudes(new Flowgraph(), "one-bit", 0, 1)[0])
        .isCloseTo(Math.hypot(re, im), within(1e-5));
  }

  @Test
  void threadsAndChunksChangeNothing() {
    assertThat(amplitudes(new Flowgraph().threads(3).chunkSize(7), "one-bit", 1, 2))
        .containsExactly(amplitudes(new Flowgraph().threads(1), "one-bit", 1, 2), within(1e-5f));
  }

  @Test
  void aCycleDelayThatContradictsTheSetupIsRefused() {
    assertThatThrownBy(() -> amplitudes(new Flowgraph(), "one-bit", 0, 3))
        .hasMessageContaining("the cycle's delay is 3 slots but the feedback delay is 0");
  }

  @Test
  void aChannelScalesRotatesShiftsAndDelays() {
    Channel channel = new Channel(2, Math.PI / 2, 25, 1);
    IqBuffer x = new IqBuffer(new float[] {1, 2, 3}, new float[3]);
    IqBuffer y =
        new BlockTester(channel).sampleRate(100).feed(channel.in(), x).run().output(channel.out());
    assertThat(y.i()).containsExactly(new float[] {0, -2, 0}, within(1e-5f));
    assertThat(y.q()).containsExactly(new float[] {0, 0, -4}, within(1e-5f));
  }

  @Test
  void withNoReferenceTheNoisePowerIsTakenOut() {
    SlotAmplitude block = new SlotAmplitude(2, 9);
    IqBuffer x = new IqBuffer(new float[] {3, 5, 1}, new float[] {4, 0, 1});
    assertThat(new BlockTester(block).feed(block.in(), x).run().output(block.amplitude()))
        .containsExactly(4);
  }
}
