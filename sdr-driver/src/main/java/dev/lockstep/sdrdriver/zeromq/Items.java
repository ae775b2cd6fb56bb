package dev.lockstep.sdrdriver.zeromq;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.StreamType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Items as a message holds them: GNU Radio's complex, float or byte, little-endian. */
final class Items {
  private Items() {}

  static int bytesEach(StreamType<?> type) {
    if (type.equals(StreamType.COMPLEX)) {
      return SampleFormat.CF32.bytesPerSample();
    } else if (type.equals(StreamType.REAL)) {
      return Float.BYTES;
    } else if (type.equals(StreamType.BYTE)) {
      return 1;
    }
    throw new BadInputException(
        "ZeroMQ cannot carry " + type + "; give it a complex, real or byte stream");
  }

  static ByteBuffer view(byte[] message, int from) {
    return ByteBuffer.wrap(message).position(from).order(ByteOrder.LITTLE_ENDIAN);
  }

  static void encode(Object buffer, int offset, byte[] message, int count) {
    if (buffer instanceof IqBuffer samples) {
      SampleFormat.CF32.encode(samples, offset, message, 0, count);
    } else if (buffer instanceof float[] values) {
      view(message, 0).asFloatBuffer().put(values, offset, count);
    } else {
      System.arraycopy(buffer, offset, message, 0, count);
    }
  }

  static void decode(byte[] message, int from, Object buffer, int offset, int count) {
    if (buffer instanceof IqBuffer samples) {
      SampleFormat.CF32.decode(message, from, samples, offset, count);
    } else if (buffer instanceof float[] values) {
      view(message, from).asFloatBuffer().get(values, offset, count);
    } else {
      System.arraycopy(message, from, buffer, offset, count);
    }
  }
}
