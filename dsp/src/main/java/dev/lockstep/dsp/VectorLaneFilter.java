package dev.lockstep.dsp;

import static dev.lockstep.dsp.Species.FLOAT;
import static dev.lockstep.dsp.Species.FLOATS;
import static dev.lockstep.dsp.Species.INT;
import static dev.lockstep.dsp.Species.INTS;
import static dev.lockstep.dsp.Species.LANES;
import static dev.lockstep.dsp.Species.LONG;
import static dev.lockstep.dsp.internal.Simd.ALIGNED;
import static dev.lockstep.dsp.internal.Simd.PAD;
import static jdk.incubator.vector.VectorOperators.L2I;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.FloatVector;

/** The vector form of {@link LaneFilter}, whose lengths are whole vectors. */
final class VectorLaneFilter {
  private VectorLaneFilter() {}

  /**
   * For the usual stride, since only a constant lets the compiler lift the range checks out. It
   * does two strides at a time, which halves the moves between registers.
   */
  static void addGroup(float[] taps, int k, float[] x, int from, float[] z, int lane, int length) {
    var t0 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k));
    var t1 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + PAD));
    var t2 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 2 * PAD));
    var t3 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 3 * PAD));
    var t4 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 4 * PAD));
    var t5 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 5 * PAD));
    var t6 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 6 * PAD));
    var t7 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 7 * PAD));
    var x0 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane));
    var x1 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane + PAD));
    var x2 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane + 2 * PAD));
    var x3 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane + 3 * PAD));
    var x4 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane + 4 * PAD));
    var x5 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane + 5 * PAD));
    var x6 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane + 6 * PAD));
    for (int n = lane; n < length; n += 2 * PAD) {
      var x7 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n + 7 * PAD));
      var sum = FLOAT.cast(FloatVector.fromArray(FLOATS, z, ALIGNED + n));
      sum = x3.fma(t3, x2.fma(t2, x1.fma(t1, x0.fma(t0, sum))));
      x7.fma(t7, x6.fma(t6, x5.fma(t5, x4.fma(t4, sum)))).intoArray(z, ALIGNED + n);
      var x8 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n + 8 * PAD));
      var next = FLOAT.cast(FloatVector.fromArray(FLOATS, z, ALIGNED + n + PAD));
      next = x4.fma(t3, x3.fma(t2, x2.fma(t1, x1.fma(t0, next))));
      x8.fma(t7, x7.fma(t6, x6.fma(t5, x5.fma(t4, next)))).intoArray(z, ALIGNED + n + PAD);
      x0 = x2;
      x1 = x3;
      x2 = x4;
      x3 = x5;
      x4 = x6;
      x5 = x7;
      x6 = x8;
    }
  }

  static void addWideGroup(
      float[] taps, int k, int stride, float[] x, int from, float[] z, int lane, int length) {
    var t0 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k));
    var t1 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + stride));
    var t2 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 2 * stride));
    var t3 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 3 * stride));
    var t4 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 4 * stride));
    var t5 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 5 * stride));
    var t6 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 6 * stride));
    var t7 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 7 * stride));
    for (int n = lane; n < length; n += stride) {
      var sum = FLOAT.cast(FloatVector.fromArray(FLOATS, z, ALIGNED + n));
      sum = t0.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n)), sum);
      sum = t1.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n + stride)), sum);
      sum = t2.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n + 2 * stride)), sum);
      sum = t3.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n + 3 * stride)), sum);
      sum = t4.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n + 4 * stride)), sum);
      sum = t5.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n + 5 * stride)), sum);
      sum = t6.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n + 6 * stride)), sum);
      sum = t7.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n + 7 * stride)), sum);
      sum.intoArray(z, ALIGNED + n);
    }
  }

  static int oneTerm(
      float[] taps, int k, int stride, boolean adding, float[] x, int from, float[] z, int length) {
    for (int n = 0; n < length; n += LANES) {
      var tap = FloatVector.fromArray(FLOATS, taps, k + (n & (stride - 1)));
      var term = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n)).mul(tap);
      if (adding) {
        FLOAT
            .cast(FloatVector.fromArray(FLOATS, z, ALIGNED + n))
            .add(term)
            .intoArray(z, ALIGNED + n);
      } else {
        term.intoArray(z, ALIGNED + n);
      }
    }
    return length;
  }

  static int addPairs(float[] z, int count) {
    for (int n = 0; n < count; n += LANES / 2) {
      var values = FLOAT.cast(FloatVector.fromArray(FLOATS, z, ALIGNED + 2 * n));
      var seconds = LONG.cast(LONG.cast(values.reinterpretAsLongs()).lanewise(LSHR, 32));
      var pairs =
          LONG.cast(
              FLOAT
                  .cast(values.add(FLOAT.cast(seconds.reinterpretAsFloats())))
                  .reinterpretAsLongs());
      FLOAT
          .cast(INT.cast(pairs.convertShape(L2I, INTS, 0)).reinterpretAsFloats())
          .intoArray(z, ALIGNED + n);
    }
    return count;
  }
}
