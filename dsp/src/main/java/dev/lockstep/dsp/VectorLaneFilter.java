package dev.lockstep.dsp;

import static dev.lockstep.dsp.Species.FLOAT;
import static dev.lockstep.dsp.Species.FLOATS;
import static dev.lockstep.dsp.Species.INT;
import static dev.lockstep.dsp.Species.INTS;
import static dev.lockstep.dsp.Species.LANES;
import static dev.lockstep.dsp.Species.LONG;
import static jdk.incubator.vector.VectorOperators.L2I;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.FloatVector;

/** The vector form of {@link LaneFilter}, whose lengths are whole vectors. */
final class VectorLaneFilter {
  private VectorLaneFilter() {}

  static void addGroup(
      float[] taps, int k, int stride, float[] x, int from, float[] z, int lane, int length) {
    var t0 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k));
    var t1 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + stride));
    var t2 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 2 * stride));
    var t3 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 3 * stride));
    var t4 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 4 * stride));
    var t5 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 5 * stride));
    var t6 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 6 * stride));
    var t7 = FLOAT.cast(FloatVector.fromArray(FLOATS, taps, k + 7 * stride));
    var x0 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane));
    var x1 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane + stride));
    var x2 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane + 2 * stride));
    var x3 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane + 3 * stride));
    var x4 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane + 4 * stride));
    var x5 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane + 5 * stride));
    var x6 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + lane + 6 * stride));
    for (int n = lane; n < length; n += stride) {
      var x7 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n + 7 * stride));
      var low = x0.mul(t0).add(x1.mul(t1)).add(x2.mul(t2).add(x3.mul(t3)));
      var high = x4.mul(t4).add(x5.mul(t5)).add(x6.mul(t6).add(x7.mul(t7)));
      FLOAT.cast(FloatVector.fromArray(FLOATS, z, n)).add(low.add(high)).intoArray(z, n);
      x0 = x1;
      x1 = x2;
      x2 = x3;
      x3 = x4;
      x4 = x5;
      x5 = x6;
      x6 = x7;
    }
  }

  static int oneTerm(
      float[] taps, int k, int stride, boolean adding, float[] x, int from, float[] z, int length) {
    for (int n = 0; n < length; n += LANES) {
      var tap = FloatVector.fromArray(FLOATS, taps, k + (n & (stride - 1)));
      var term = FLOAT.cast(FloatVector.fromArray(FLOATS, x, from + n)).mul(tap);
      if (adding) {
        FLOAT.cast(FloatVector.fromArray(FLOATS, z, n)).add(term).intoArray(z, n);
      } else {
        term.intoArray(z, n);
      }
    }
    return length;
  }

  static int addPairs(float[] z, int count) {
    for (int n = 0; n < count; n += LANES / 2) {
      var values = FLOAT.cast(FloatVector.fromArray(FLOATS, z, 2 * n));
      var seconds = LONG.cast(values.reinterpretAsLongs().lanewise(LSHR, 32));
      var pairs = FLOAT.cast(values.add(seconds.reinterpretAsFloats())).reinterpretAsLongs();
      INT.cast(pairs.convertShape(L2I, INTS, 0)).reinterpretAsFloats().intoArray(z, n);
    }
    return count;
  }
}
