package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.util.Arrays;
import java.util.List;

/**
 * Makes complex samples of real ones: y[n] = a[n] + j·b[n]. Ports: {@code in} (a), {@code
 * imaginary} (b, which is 0 if unconnected), {@code out}.
 *
 * <p>{@code .through(new ToComplex())}
 */
public final class ToComplex implements Processor<float[], IqBuffer> {
  private final Input<float[]> in = new Input<>("in", StreamType.REAL);
  private final Input<float[]> imaginary = new Input<>("imaginary", StreamType.REAL).ifConnected();
  private final Output<IqBuffer> out = new Output<>("out", StreamType.COMPLEX);

  /** Makes the block. */
  public ToComplex() {}

  /** Returns the input for b. */
  public Input<float[]> imaginary() {
    return imaginary;
  }

  @Override
  public Input<float[]> in() {
    return in;
  }

  @Override
  public Output<IqBuffer> out() {
    return out;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(in, imaginary);
  }

  @Override
  public Status work() {
    int count = Math.min(in.available(), out.space());
    if (imaginary.isConnected()) {
      count = Math.min(count, imaginary.available());
      System.arraycopy(
          imaginary.buffer(), imaginary.offset(), out.buffer().q(), out.offset(), count);
      imaginary.consume(count);
    } else {
      Arrays.fill(out.buffer().q(), out.offset(), out.offset() + count, 0f);
    }
    System.arraycopy(in.buffer(), in.offset(), out.buffer().i(), out.offset(), count);
    in.consume(count);
    out.produce(count);
    return Status.OK;
  }
}
