package dev.lockstep.dsp;

import static dev.lockstep.dsp.Species.FLOAT;
import static dev.lockstep.dsp.Species.FLOATS;
import static dev.lockstep.dsp.Species.LANES;
import static dev.lockstep.dsp.internal.Simd.ALIGNED;

import jdk.incubator.vector.FloatVector;

/** The vector forms of {@link Interpolation}, whose lengths are whole vectors. */
final class VectorInterpolation {
  private VectorInterpolation() {}

  static void cubic(float[] taps, float[] x, int xOffset, float[] y, int yOffset, int count) {
    var t0 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[0]));
    var t1 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[1]));
    var t2 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[2]));
    var t3 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[3]));
    for (int n = 0; n < count; n += LANES) {
      int at = xOffset + n;
      var sum = FLOAT.cast(FloatVector.fromArray(FLOATS, x, at)).mul(t0);
      sum = t1.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 1)), sum);
      sum = t2.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 2)), sum);
      t3.fma(FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 3)), sum).intoArray(y, yOffset + n);
    }
  }

  /** Writes the first group's sums to y and the second's to {@code later}, both from x[n] on. */
  static void twoGroups(
      float[] taps, float[] x, int xOffset, float[] y, int yOffset, float[] later, int count) {
    var t0 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[0]));
    var t1 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[1]));
    var t2 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[2]));
    var t3 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[3]));
    var t4 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[4]));
    var t5 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[5]));
    var t6 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[6]));
    var t7 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[7]));
    var t8 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[8]));
    var t9 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[9]));
    var t10 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[10]));
    var t11 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[11]));
    var t12 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[12]));
    var t13 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[13]));
    var t14 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[14]));
    var t15 = FLOAT.cast(FloatVector.broadcast(FLOATS, taps[15]));
    for (int n = 0; n < count; n += LANES) {
      int at = xOffset + n;
      var x0 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, at));
      var x1 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 1));
      var x2 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 2));
      var x3 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 3));
      var x4 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 4));
      var x5 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 5));
      var x6 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 6));
      var x7 = FLOAT.cast(FloatVector.fromArray(FLOATS, x, at + 7));
      var sum = x3.fma(t3, x2.fma(t2, x1.fma(t1, x0.mul(t0))));
      x7.fma(t7, x6.fma(t6, x5.fma(t5, x4.fma(t4, sum)))).intoArray(y, yOffset + n);
      sum = x3.fma(t11, x2.fma(t10, x1.fma(t9, x0.mul(t8))));
      x7.fma(t15, x6.fma(t14, x5.fma(t13, x4.fma(t12, sum)))).intoArray(later, ALIGNED + n);
    }
  }
}
