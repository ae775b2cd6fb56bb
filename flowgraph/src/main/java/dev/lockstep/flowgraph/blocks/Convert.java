package dev.lockstep.flowgraph.blocks;

import static dev.lockstep.flowgraph.StreamType.BYTE;
import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.StreamType.REAL;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.SyncBlock;

/**
 * Blocks that change a stream's type. Each has the ports {@code in} and {@code out}.
 *
 * <p>{@code .through(Convert.pack(SampleFormat.CS8))}
 */
public final class Convert {
  private Convert() {}

  /** Returns a block for y[n] = Re x[n]. */
  public static Processor<IqBuffer, float[]> realPart() {
    return new ComplexPart(false);
  }

  /** Returns a block for y[n] = Im x[n]. */
  public static Processor<IqBuffer, float[]> imaginaryPart() {
    return new ComplexPart(true);
  }

  /** Returns a block that reads each byte as a number from 0 to 255. */
  public static Processor<byte[], float[]> byteToReal() {
    return new ByteToReal();
  }

  /** Returns a block that rounds each number to a byte, saturating at 0 and 255. NaN gives 0. */
  public static Processor<float[], byte[]> realToByte() {
    return new RealToByte();
  }

  /** Returns a block that turns samples into bytes, saturating at full scale. */
  public static Processor<IqBuffer, byte[]> pack(SampleFormat format) {
    return new Pack(format);
  }

  /** Returns a block that turns bytes into samples. Part of a sample at the end is dropped. */
  public static Processor<byte[], IqBuffer> unpack(SampleFormat format) {
    return new Unpack(format);
  }

  private static final class ComplexPart extends SyncBlock<IqBuffer, float[]> {
    private final boolean imaginary;

    ComplexPart(boolean imaginary) {
      super(COMPLEX, REAL);
      this.imaginary = imaginary;
    }

    @Override
    protected void process(IqBuffer x, int from, float[] y, int to, int count) {
      System.arraycopy(imaginary ? x.q() : x.i(), from, y, to, count);
    }
  }

  private static final class ByteToReal extends SyncBlock<byte[], float[]> {
    ByteToReal() {
      super(BYTE, REAL);
    }

    @Override
    protected void process(byte[] x, int from, float[] y, int to, int count) {
      for (int n = 0; n < count; n++) {
        y[to + n] = Byte.toUnsignedInt(x[from + n]);
      }
    }
  }

  private static final class RealToByte extends SyncBlock<float[], byte[]> {
    RealToByte() {
      super(REAL, BYTE);
    }

    @Override
    protected void process(float[] x, int from, byte[] y, int to, int count) {
      for (int n = 0; n < count; n++) {
        y[to + n] = (byte) Math.max(0, Math.min(255, Math.round(x[from + n])));
      }
    }
  }

  private record Pack(SampleFormat format, Input<IqBuffer> in, Output<byte[]> out)
      implements Processor<IqBuffer, byte[]> {
    Pack(SampleFormat format) {
      this(format, new Input<>("in", COMPLEX), new Output<>("out", BYTE));
      out.require(format.bytesPerSample()).ratio(format.bytesPerSample(), 1);
    }

    @Override
    public Status work() {
      int count = Math.min(in.available(), out.space() / format.bytesPerSample());
      format.encode(in.buffer(), in.offset(), out.buffer(), out.offset(), count);
      in.consume(count);
      out.produce(count * format.bytesPerSample());
      return Status.OK;
    }
  }

  private record Unpack(SampleFormat format, Input<byte[]> in, Output<IqBuffer> out)
      implements Processor<byte[], IqBuffer> {
    Unpack(SampleFormat format) {
      this(format, new Input<>("in", BYTE), new Output<>("out", COMPLEX));
      in.require(format.bytesPerSample());
      out.ratio(1, format.bytesPerSample());
    }

    @Override
    public Status work() {
      int count = Math.min(in.available() / format.bytesPerSample(), out.space());
      format.decode(in.buffer(), in.offset(), out.buffer(), out.offset(), count);
      in.consume(count * format.bytesPerSample());
      out.produce(count);
      return Status.OK;
    }
  }
}
