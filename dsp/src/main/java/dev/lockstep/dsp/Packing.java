package dev.lockstep.dsp;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Moves samples between planar floats and interleaved little-endian bytes. */
final class Packing {
  private static final VarHandle SHORT = view(short[].class);
  private static final VarHandle FLOAT = view(float[].class);
  private static final int CHUNK = 1024;
  private static final ThreadLocal<int[][]> LEVELS =
      ThreadLocal.withInitial(() -> new int[2][CHUNK]);

  private Packing() {}

  static void decode8(Quantizer format, byte[] bytes, int at, IqBuffer out, int offset, int count) {
    // Flipping the top bit makes an unsigned byte a signed one that is 128 lower.
    int flip = format.low() == 0 ? 0x80 : 0;
    float shift = flip - format.zero();
    float step = 1 / format.scale();
    int n =
        Kernel.DECODE_8.takesVectors(count)
            ? VectorPacking.decode8(flip, shift, step, bytes, at, out, offset, count)
            : 0;
    for (; n < count; n++) {
      out.i()[offset + n] = ((byte) (bytes[at + 2 * n] ^ flip) + shift) * step;
      out.q()[offset + n] = ((byte) (bytes[at + 2 * n + 1] ^ flip) + shift) * step;
    }
  }

  static void decode16(byte[] bytes, int at, IqBuffer out, int offset, int count) {
    int n =
        Kernel.DECODE_16.takesVectors(count)
            ? VectorPacking.decode16(bytes, at, out, offset, count)
            : 0;
    for (; n < count; n++) {
      out.i()[offset + n] = (short) SHORT.get(bytes, at + 4 * n) * 0x1p-15f;
      out.q()[offset + n] = (short) SHORT.get(bytes, at + 4 * n + 2) * 0x1p-15f;
    }
  }

  static void decodeFloats(byte[] bytes, int at, IqBuffer out, int offset, int count) {
    int n =
        Kernel.DECODE_FLOATS.takesVectors(count)
            ? VectorPacking.decodeFloats(bytes, at, out, offset, count)
            : 0;
    for (; n < count; n++) {
      out.i()[offset + n] = (float) FLOAT.get(bytes, at + 8 * n);
      out.q()[offset + n] = (float) FLOAT.get(bytes, at + 8 * n + 4);
    }
  }

  static int encode(Quantizer format, IqBuffer in, int offset, byte[] bytes, int at, int count) {
    int[][] levels = LEVELS.get();
    int clipped = 0;
    int first =
        format.high() <= 255 && Kernel.ENCODE_8.takesVectors(count)
            ? VectorPacking.encode8Unclipped(format, in, offset, bytes, at, count)
            : 0;
    for (int done = first; done < count; done += CHUNK) {
      int run = Math.min(CHUNK, count - done);
      clipped += format.quantize(in.i(), offset + done, levels[0], run);
      clipped += format.quantize(in.q(), offset + done, levels[1], run);
      if (format.high() > 255) {
        pack16(levels[0], levels[1], bytes, at + 4 * done, run);
      } else {
        pack8(levels[0], levels[1], bytes, at + 2 * done, run);
      }
    }
    return clipped;
  }

  static void encodeFloats(IqBuffer in, int offset, byte[] bytes, int at, int count) {
    int n =
        Kernel.ENCODE_FLOATS.takesVectors(count)
            ? VectorPacking.encodeFloats(in, offset, bytes, at, count)
            : 0;
    for (; n < count; n++) {
      FLOAT.set(bytes, at + 8 * n, in.i()[offset + n]);
      FLOAT.set(bytes, at + 8 * n + 4, in.q()[offset + n]);
    }
  }

  private static void pack8(int[] i, int[] q, byte[] bytes, int at, int count) {
    int n = Kernel.PACK_8.takesVectors(count) ? VectorPacking.pack8(i, q, bytes, at, count) : 0;
    for (; n < count; n++) {
      bytes[at + 2 * n] = (byte) i[n];
      bytes[at + 2 * n + 1] = (byte) q[n];
    }
  }

  private static void pack16(int[] i, int[] q, byte[] bytes, int at, int count) {
    int n = Kernel.PACK_16.takesVectors(count) ? VectorPacking.pack16(i, q, bytes, at, count) : 0;
    for (; n < count; n++) {
      SHORT.set(bytes, at + 4 * n, (short) i[n]);
      SHORT.set(bytes, at + 4 * n + 2, (short) q[n]);
    }
  }

  private static VarHandle view(Class<?> type) {
    return MethodHandles.byteArrayViewVarHandle(type, ByteOrder.LITTLE_ENDIAN);
  }
}
