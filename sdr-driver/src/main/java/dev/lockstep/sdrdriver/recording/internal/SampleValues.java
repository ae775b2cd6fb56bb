package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Datatype;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Moves stored values of any datatype to and from doubles, which hold each of them exactly. */
final class SampleValues {
  private SampleValues() {}

  static void read(Datatype type, byte[] bytes, double[] levels, int count) {
    ByteBuffer in = ordered(type, bytes);
    for (int n = 0; n < count; n++) {
      levels[n] =
          switch (type.encoding()) {
            case I8 -> bytes[n];
            case U8 -> bytes[n] & 0xFF;
            case I16 -> in.getShort(2 * n);
            case U16 -> in.getChar(2 * n);
            case I24 ->
                type.bigEndian()
                    ? in.getShort(3 * n) << 8 | (bytes[3 * n + 2] & 0xFF)
                    : in.getShort(3 * n + 1) << 8 | (bytes[3 * n] & 0xFF);
            case I32 -> (double) in.getInt(4 * n);
            case U32 -> (double) Integer.toUnsignedLong(in.getInt(4 * n));
            case F32 -> (double) in.getFloat(4 * n);
            case F64 -> in.getDouble(8 * n);
          };
    }
  }

  /** Stores levels that are already whole and in range, if the type is an integer. */
  static void write(Datatype type, double[] levels, byte[] bytes, int count) {
    ByteBuffer out = ordered(type, bytes);
    for (int n = 0; n < count; n++) {
      double level = levels[n];
      switch (type.encoding()) {
        case I8, U8 -> bytes[n] = (byte) (int) level;
        case I16, U16 -> out.putShort(2 * n, (short) (int) level);
        case I24 -> {
          out.putShort(3 * n + (type.bigEndian() ? 0 : 1), (short) ((int) level >> 8));
          bytes[3 * n + (type.bigEndian() ? 2 : 0)] = (byte) (int) level;
        }
        case I32, U32 -> out.putInt(4 * n, (int) (long) level);
        case F32 -> out.putFloat(4 * n, (float) level);
        case F64 -> out.putDouble(8 * n, level);
      }
    }
  }

  private static ByteBuffer ordered(Datatype type, byte[] bytes) {
    return ByteBuffer.wrap(bytes)
        .order(type.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }
}
