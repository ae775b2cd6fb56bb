package dev.lockstep.dsp;

import static dev.lockstep.dsp.Species.FLOAT;
import static dev.lockstep.dsp.Species.FLOATS;
import static dev.lockstep.dsp.Species.INT;
import static dev.lockstep.dsp.Species.INTS;
import static dev.lockstep.dsp.Species.LANES;
import static dev.lockstep.dsp.Species.LONG;
import static jdk.incubator.vector.VectorOperators.L2I;
import static jdk.incubator.vector.VectorOperators.LSHR;

import dev.lockstep.dsp.internal.Simd;
import jdk.incubator.vector.FloatVector;

/** The vector form of {@link Convolution}. */
final class VectorConvolution {
  private VectorConvolution() {}

  static int group(
      float[] taps,
      int k,
      boolean adding,
      float[] x,
      int xOffset,
      float[] y,
      int yOffset,
      int count) {
    int bound = count & -LANES;
    var t0 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[k]));
    var t1 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[k + 1]));
    var t2 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[k + 2]));
    var t3 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[k + 3]));
    var t4 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[k + 4]));
    var t5 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[k + 5]));
    var t6 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[k + 6]));
    var t7 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[k + 7]));
    for (int n = 0; n < bound; n += LANES) {
      int at = xOffset + n;
      var sum = FLOAT.cast(FloatVector.fromArray(FLOATS, x, at)).mul(t0);
      sum = t1.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 1)), sum);
      sum = t2.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 2)), sum);
      sum = t3.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 3)), sum);
      sum = t4.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 4)), sum);
      sum = t5.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 5)), sum);
      sum = t6.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 6)), sum);
      sum = t7.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 7)), sum);
      if (adding) {
        FLOAT
            .cast(FloatVector.fromArray(FLOATS, y, yOffset + n))
            .add(sum)
            .intoArray(y, yOffset + n);
      } else {
        sum.intoArray(y, yOffset + n);
      }
    }
    return bound;
  }

  /**
   * Does one vector's lanes of {@code count} rows of y, from as many inputs. The taps of a group
   * lie {@link Simd#PAD} apart.
   */
  static void phases(
      float[] taps,
      int k,
      boolean adding,
      float[] x,
      int from,
      float[] y,
      int to,
      int row,
      int count) {
    var t0 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k));
    var t1 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + Simd.PAD));
    var t2 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 2 * Simd.PAD));
    var t3 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 3 * Simd.PAD));
    var t4 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 4 * Simd.PAD));
    var t5 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 5 * Simd.PAD));
    var t6 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 6 * Simd.PAD));
    var t7 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 7 * Simd.PAD));
    for (int n = from, at = to; at < to + count * row; n++, at += row) {
      var sum = FLOAT.cast(FloatVector.broadcast(FLOATS, x[n])).mul(t0);
      sum = t1.fma(FLOAT.cast(FloatVector.broadcast(FLOATS, x[n + 1])), sum);
      sum = t2.fma(FLOAT.cast(FloatVector.broadcast(FLOATS, x[n + 2])), sum);
      sum = t3.fma(FLOAT.cast(FloatVector.broadcast(FLOATS, x[n + 3])), sum);
      sum = t4.fma(FLOAT.cast(FloatVector.broadcast(FLOATS, x[n + 4])), sum);
      sum = t5.fma(FLOAT.cast(FloatVector.broadcast(FLOATS, x[n + 5])), sum);
      sum = t6.fma(FLOAT.cast(FloatVector.broadcast(FLOATS, x[n + 6])), sum);
      sum = t7.fma(FLOAT.cast(FloatVector.broadcast(FLOATS, x[n + 7])), sum);
      if (adding) {
        FLOAT.cast(FloatVector.fromArray(FLOATS, y, at)).add(sum).intoArray(y, at);
      } else {
        sum.intoArray(y, at);
      }
    }
  }

  static int addOne(float tap, float[] x, int xOffset, float[] y, int yOffset, int count) {
    int bound = count & -LANES;
    for (int n = 0; n < bound; n += LANES) {
      FLOAT
          .cast(FloatVector.fromArray(FLOATS, y, yOffset + n))
          .add(FLOAT.cast(FloatVector.fromArray(FLOATS, x, xOffset + n)).mul(tap))
          .intoArray(y, yOffset + n);
    }
    return bound;
  }

  /** Reads each pair of floats as a long, and narrows it: cheaper than a shuffle on JDK 17. */
  static int split(float[] x, int offset, float[] even, float[] odd, int count) {
    int bound = Math.max(0, count - LANES / 2) & -(LANES / 2);
    for (int n = 0; n < bound; n += LANES / 2) {
      var pairs =
          LONG.cast(
              FLOAT.cast(FloatVector.fromArray(FLOATS, x, offset + 2 * n)).reinterpretAsLongs());
      var first = INT.cast(pairs.convertShape(L2I, INTS, 0));
      var second = INT.cast(pairs.lanewise(LSHR, 32).convertShape(L2I, INTS, 0));
      FLOAT.cast(first.reinterpretAsFloats()).intoArray(even, n);
      FLOAT.cast(second.reinterpretAsFloats()).intoArray(odd, n);
    }
    return bound;
  }
}
