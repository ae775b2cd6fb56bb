package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.StreamType;

/** Sees a real stream as one plane of floats and a complex stream as two. */
final class Planes {
  private Planes() {}

  /** Returns the type, having checked that it is complex or real. */
  static <B> StreamType<B> checked(StreamType<B> type) {
    if (!type.equals(StreamType.COMPLEX) && !type.equals(StreamType.REAL)) {
      throw new BadInputException(
          "this block takes complex or real samples, not " + type + "; convert them first");
    }
    return type;
  }

  static int count(StreamType<?> type) {
    return checked(type).equals(StreamType.COMPLEX) ? 2 : 1;
  }

  static float[] get(Object buffer, int plane) {
    if (buffer instanceof IqBuffer samples) {
      return plane == 0 ? samples.i() : samples.q();
    }
    return (float[]) buffer;
  }

  /** Copies the planes that both buffers have, which leaves Q alone if one is real. */
  static void copy(Object source, int from, Object target, int to, int count) {
    int shared = source instanceof IqBuffer && target instanceof IqBuffer ? 2 : 1;
    for (int plane = 0; plane < shared; plane++) {
      System.arraycopy(get(source, plane), from, get(target, plane), to, count);
    }
  }
}
