package dev.lockstep.flowgraph;

/**
 * A block that makes one output item for each input item.
 *
 * <pre>{@code
 * final class Square extends SyncBlock<float[], float[]> {
 *   Square() {
 *     super(StreamType.REAL, StreamType.REAL);
 *   }
 *
 *   protected void process(float[] x, int from, float[] y, int to, int count) {
 *     for (int n = 0; n < count; n++) {
 *       y[to + n] = x[from + n] * x[from + n];
 *     }
 *   }
 * }
 * }</pre>
 *
 * @param <I> the input's buffer, as in {@link StreamType}
 * @param <O> the output's buffer
 */
public abstract class SyncBlock<I, O> implements Processor<I, O> {
  private final Input<I> in;
  private final Output<O> out;

  /** Makes the ports {@code in} and {@code out}. */
  protected SyncBlock(StreamType<I> inputType, StreamType<O> outputType) {
    in = new Input<>("in", inputType);
    out = new Output<>("out", outputType);
  }

  /** Turns {@code count} items, at least one, of {@code x} into as many of {@code y}. */
  protected abstract void process(I x, int from, O y, int to, int count);

  @Override
  public final Input<I> in() {
    return in;
  }

  @Override
  public final Output<O> out() {
    return out;
  }

  /**
   * Returns whether {@link #process} may be given the same items as {@code x} and {@code y}, which
   * is faster. The two streams must then have the same type.
   */
  protected boolean worksInPlace() {
    return false;
  }

  @Override
  @SuppressWarnings("unchecked") // Equal stream types have the same buffer class.
  public final Status work() {
    if (worksInPlace() && in.type().equals(out.type())) {
      out.overwrite((Input<O>) in);
    }
    int count = Math.min(in.available(), out.space());
    if (count > 0) {
      process(in.buffer(), in.offset(), out.buffer(), out.offset(), count);
      in.consume(count);
      out.produce(count);
    }
    return Status.OK;
  }
}
