package dev.lockstep.flowgraph.blocks;

import static dev.lockstep.flowgraph.StreamType.REAL;

import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;
import java.util.function.DoubleUnaryOperator;

/**
 * Makes a block from a lambda. Its ports are {@code in} and {@code out}.
 *
 * <p>{@code .through(Lambdas.real(x -> x * x))}
 */
public final class Lambdas {
  private Lambdas() {}

  /**
   * Turns a run of items into as many.
   *
   * @param <I> the input's buffer, as in {@link StreamType}
   * @param <O> the output's buffer
   */
  @FunctionalInterface
  public interface Kernel<I, O> {
    /**
     * Reads {@code count} items of {@code x} at {@code from}, and writes {@code y} at {@code to}.
     */
    void process(I x, int from, O y, int to, int count);
  }

  /**
   * Fills or reads a run of items. The buffer holds for one call.
   *
   * @param <B> the stream's buffer, as in {@link StreamType}
   */
  @FunctionalInterface
  public interface ItemHandler<B> {
    /** Handles the next {@code count} items, which are in {@code items} from {@code offset} on. */
    void accept(B items, int offset, int count);
  }

  /** Returns a block for y[n] = f(x[n]) on real samples. */
  public static Processor<float[], float[]> real(DoubleUnaryOperator f) {
    return map(
        REAL,
        REAL,
        (x, from, y, to, count) -> {
          for (int n = 0; n < count; n++) {
            y[to + n] = (float) f.applyAsDouble(x[from + n]);
          }
        });
  }

  /** Returns a block that makes one output item for each input item. */
  public static <I, O> Processor<I, O> map(
      StreamType<I> inputType, StreamType<O> outputType, Kernel<I, O> kernel) {
    return new Lambda<>(inputType, outputType, kernel);
  }

  /** Returns a source without end, whose items {@code fill} writes. */
  public static <B> Source<B> source(StreamType<B> type, double rateHz, ItemHandler<B> fill) {
    return new LambdaSource<>(new Output<>("out", type).sampleRate(rateHz), fill);
  }

  /** Returns a sink that shows {@code read} every item in order. It must not change them. */
  public static <B> Sink<B> sink(StreamType<B> type, ItemHandler<B> read) {
    return new LambdaSink<>(new Input<>("in", type), read);
  }

  private static final class Lambda<I, O> extends SyncBlock<I, O> {
    private final Kernel<I, O> kernel;

    Lambda(StreamType<I> inputType, StreamType<O> outputType, Kernel<I, O> kernel) {
      super(inputType, outputType);
      this.kernel = kernel;
    }

    @Override
    protected void process(I x, int from, O y, int to, int count) {
      kernel.process(x, from, y, to, count);
    }
  }

  private record LambdaSource<B>(Output<B> out, ItemHandler<B> fill) implements Source<B> {
    @Override
    public Status work() {
      if (out.space() > 0) {
        fill.accept(out.buffer(), out.offset(), out.space());
        out.produce(out.space());
      }
      return Status.OK;
    }
  }

  private record LambdaSink<B>(Input<B> in, ItemHandler<B> read) implements Sink<B> {
    @Override
    public Status work() {
      if (in.available() > 0) {
        read.accept(in.buffer(), in.offset(), in.available());
        in.consume(in.available());
      }
      return Status.OK;
    }
  }
}
