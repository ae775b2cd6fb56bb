package dev.lockstep.flowgraph;

import static dev.lockstep.flowgraph.StreamType.REAL;

import dev.lockstep.flowgraph.blocks.ArraySource;
import java.util.Arrays;
import java.util.List;

/**
 * Small blocks on real streams whose sums are exact, so that outputs can be compared bit by bit.
 */
final class TestBlocks {
  static final int MODULUS = 1009;

  private TestBlocks() {}

  static float[] ramp(int length) {
    float[] values = new float[length];
    for (int n = 0; n < length; n++) {
      values[n] = n;
    }
    return values;
  }

  static ArraySource<float[]> source(float... values) {
    return new ArraySource<>(REAL, values, 1000);
  }

  /** Has the ports {@code in} and {@code out}. */
  abstract static class Ported implements Processor<float[], float[]> {
    final Input<float[]> in = new Input<>("in", REAL);
    final Output<float[]> out = new Output<>("out", REAL);

    @Override
    public Input<float[]> in() {
      return in;
    }

    @Override
    public Output<float[]> out() {
      return out;
    }
  }

  /** y[n] = g·x[n], where g is a control. */
  static final class Scale extends SyncBlock<float[], float[]> {
    private float factor = 1;
    final Control gain = new Control("gain", value -> factor = (float) value);

    Scale() {
      super(REAL, REAL);
    }

    @Override
    public List<Control> controls() {
      return List.of(gain);
    }

    @Override
    protected boolean worksInPlace() {
      return true;
    }

    @Override
    protected void process(float[] x, int from, float[] y, int to, int count) {
      for (int n = 0; n < count; n++) {
        y[to + n] = factor * x[from + n];
      }
    }
  }

  /** y[n] = x[n] + x[n − lag], read from the port's history. */
  static final class Echo extends SyncBlock<float[], float[]> {
    private final int lag;

    Echo(int lag) {
      super(REAL, REAL);
      this.lag = lag;
      in().history(lag);
    }

    @Override
    protected void process(float[] x, int from, float[] y, int to, int count) {
      for (int n = 0; n < count; n++) {
        y[to + n] = (x[from + n] + x[from + n - lag]) % MODULUS;
      }
    }
  }

  /** y[n] = a[n] + b[n]. */
  static final class Sum extends Ported {
    final Input<float[]> other = new Input<>("other", REAL);

    @Override
    public List<Input<?>> inputs() {
      return List.of(in, other);
    }

    @Override
    public Status work() {
      int count = Math.min(out.space(), Math.min(in.available(), other.available()));
      for (int n = 0; n < count; n++) {
        out.buffer()[out.offset() + n] =
            (in.buffer()[in.offset() + n] + other.buffer()[other.offset() + n]) % MODULUS;
      }
      in.consume(count);
      other.consume(count);
      out.produce(count);
      return Status.OK;
    }
  }

  /** Sums each group of {@code down} items, the short last one too, and counts up from the sum. */
  static final class Regroup extends Ported {
    private final int up;
    private final int down;

    Regroup(int up, int down) {
      this.up = up;
      this.down = down;
      in.require(down);
      out.require(up).ratio(up, down);
    }

    @Override
    public Status work() {
      while (out.space() >= up && in.available() >= (in.ended() ? 1 : down)) {
        int count = Math.min(down, in.available());
        float sum = 0;
        for (int n = 0; n < count; n++) {
          sum = (sum + in.buffer()[in.offset() + n]) % MODULUS;
        }
        for (int n = 0; n < up; n++) {
          out.buffer()[out.offset() + n] = sum + n;
        }
        in.consume(count);
        out.produce(up);
      }
      return Status.OK;
    }
  }

  /** A source of ones that the outside world rations. */
  static final class Rationed implements Source<float[]> {
    private final Output<float[]> out = new Output<>("out", REAL);
    volatile long allowed;

    @Override
    public Output<float[]> out() {
      return out;
    }

    @Override
    public Status work() {
      int count = (int) Math.min(out.space(), allowed - out.position());
      Arrays.fill(out.buffer(), out.offset(), out.offset() + count, 1);
      out.produce(count);
      return count == 0 ? Status.WAITING : Status.OK;
    }
  }
}
