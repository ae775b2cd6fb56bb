package dev.lockstep.dsp;

import static dev.lockstep.dsp.Species.DOUBLE;
import static dev.lockstep.dsp.Species.DOUBLES;
import static dev.lockstep.dsp.Species.FLOAT;
import static dev.lockstep.dsp.Species.FLOATS;
import static dev.lockstep.dsp.Species.LANES;
import static jdk.incubator.vector.VectorOperators.F2D;

import dev.lockstep.dsp.internal.Simd;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;

/** The vector forms of {@link Samples}. */
final class VectorArithmetic {
  private VectorArithmetic() {}

  /** Reads half a vector past the run, which the caller must allow for. */
  static void dotLanes(float[] x, int xOffset, float[] y, int yOffset, double[] lanes, int count) {
    Arrays.fill(lanes, 0);
    int half = LANES / 2;
    for (int lane = 0; lane < Simd.PAD; lane += LANES) {
      var low = DOUBLE.cast(DoubleVector.fromArray(DOUBLES, lanes, lane));
      var high = DOUBLE.cast(DoubleVector.fromArray(DOUBLES, lanes, lane + half));
      // A product of two floats is exact as a double, so fusing changes no bit.
      for (int n = lane; n < count; n += Simd.PAD) {
        var a = FLOAT.cast(FloatVector.fromArray(FLOATS, x, xOffset + n));
        var b = FLOAT.cast(FloatVector.fromArray(FLOATS, y, yOffset + n));
        var wide = DOUBLE.cast(a.convertShape(F2D, DOUBLES, 0));
        low = DOUBLE.cast(wide.fma(DOUBLE.cast(b.convertShape(F2D, DOUBLES, 0)), low));
        a = FLOAT.cast(FloatVector.fromArray(FLOATS, x, xOffset + n + half));
        b = FLOAT.cast(FloatVector.fromArray(FLOATS, y, yOffset + n + half));
        wide = DOUBLE.cast(a.convertShape(F2D, DOUBLES, 0));
        high = DOUBLE.cast(wide.fma(DOUBLE.cast(b.convertShape(F2D, DOUBLES, 0)), high));
      }
      low.intoArray(lanes, lane);
      high.intoArray(lanes, lane + half);
    }
  }

  static void squareLanes(IqBuffer x, int offset, float[] lanes, int count) {
    float[] xi = x.i();
    float[] xq = x.q();
    for (int lane = 0; lane < Simd.PAD; lane += LANES) {
      var sum = FLOAT.cast(FloatVector.zero(FLOATS));
      for (int n = offset + lane; n < offset + count; n += Simd.PAD) {
        var i = FLOAT.cast(FloatVector.fromArray(FLOATS, xi, n));
        var q = FLOAT.cast(FloatVector.fromArray(FLOATS, xq, n));
        sum = FLOAT.cast(i.mul(i).add(q.mul(q)).add(sum));
      }
      sum.intoArray(lanes, lane);
    }
  }

  static int addScaled(
      IqBuffer x, int xOffset, float a, float b, IqBuffer y, int yOffset, int count) {
    int bound = count & -LANES;
    float[] xi = x.i();
    float[] xq = x.q();
    float[] yi = y.i();
    float[] yq = y.q();
    for (int n = 0; n < bound; n += LANES) {
      var i = FLOAT.cast(FloatVector.fromArray(FLOATS, xi, xOffset + n));
      var q = FLOAT.cast(FloatVector.fromArray(FLOATS, xq, xOffset + n));
      var sumI =
          FLOAT.cast(FloatVector.fromArray(FLOATS, yi, yOffset + n)).add(i.mul(a).sub(q.mul(b)));
      var sumQ =
          FLOAT.cast(FloatVector.fromArray(FLOATS, yq, yOffset + n)).add(i.mul(b).add(q.mul(a)));
      sumI.intoArray(yi, yOffset + n);
      sumQ.intoArray(yq, yOffset + n);
    }
    return bound;
  }

  static int scale(IqBuffer x, int xOffset, float a, float b, IqBuffer y, int yOffset, int count) {
    int bound = count & -LANES;
    float[] xi = x.i();
    float[] xq = x.q();
    float[] yi = y.i();
    float[] yq = y.q();
    var real = FLOAT.cast(FloatVector.broadcast(FLOATS, a));
    var negated = FLOAT.cast(FloatVector.broadcast(FLOATS, -b));
    for (int n = 0; n < bound; n += LANES) {
      var i = FLOAT.cast(FloatVector.fromArray(FLOATS, xi, xOffset + n));
      var q = FLOAT.cast(FloatVector.fromArray(FLOATS, xq, xOffset + n));
      q.fma(negated, i.mul(real)).intoArray(yi, yOffset + n);
      q.fma(real, i.mul(b)).intoArray(yq, yOffset + n);
    }
    return bound;
  }

  /** With one index for all four accesses, the loop has a third fewer instructions. */
  static int scaleInPlace(IqBuffer x, int offset, float a, float b, int count) {
    int bound = count & -LANES;
    float[] xi = x.i();
    float[] xq = x.q();
    var real = FLOAT.cast(FloatVector.broadcast(FLOATS, a));
    var negated = FLOAT.cast(FloatVector.broadcast(FLOATS, -b));
    for (int n = offset; n < offset + bound; n += LANES) {
      var i = FLOAT.cast(FloatVector.fromArray(FLOATS, xi, n));
      var q = FLOAT.cast(FloatVector.fromArray(FLOATS, xq, n));
      q.fma(negated, i.mul(real)).intoArray(xi, n);
      q.fma(real, i.mul(b)).intoArray(xq, n);
    }
    return bound;
  }

  static int scale(float[] x, int xOffset, float gain, float[] y, int yOffset, int count) {
    int bound = count & -LANES;
    for (int n = 0; n < bound; n += LANES) {
      FLOAT.cast(FloatVector.fromArray(FLOATS, x, xOffset + n)).mul(gain).intoArray(y, yOffset + n);
    }
    return bound;
  }

  static int add(
      float[] x, int xOffset, float[] y, int yOffset, float[] z, int zOffset, int count) {
    int bound = count & -LANES;
    for (int n = 0; n < bound; n += LANES) {
      FLOAT
          .cast(FloatVector.fromArray(FLOATS, x, xOffset + n))
          .add(FLOAT.cast(FloatVector.fromArray(FLOATS, y, yOffset + n)))
          .intoArray(z, zOffset + n);
    }
    return bound;
  }

  static int multiply(
      IqBuffer x, int xOffset, IqBuffer y, int yOffset, IqBuffer z, int zOffset, int count) {
    int bound = count & -LANES;
    for (int n = 0; n < bound; n += LANES) {
      var i = FLOAT.cast(FloatVector.fromArray(FLOATS, x.i(), xOffset + n));
      var q = FLOAT.cast(FloatVector.fromArray(FLOATS, x.q(), xOffset + n));
      var a = FLOAT.cast(FloatVector.fromArray(FLOATS, y.i(), yOffset + n));
      var b = FLOAT.cast(FloatVector.fromArray(FLOATS, y.q(), yOffset + n));
      i.mul(a).sub(q.mul(b)).intoArray(z.i(), zOffset + n);
      i.mul(b).add(q.mul(a)).intoArray(z.q(), zOffset + n);
    }
    return bound;
  }

  static int magnitudeSquared(IqBuffer x, int xOffset, float[] y, int yOffset, int count) {
    int bound = count & -LANES;
    for (int n = 0; n < bound; n += LANES) {
      var i = FLOAT.cast(FloatVector.fromArray(FLOATS, x.i(), xOffset + n));
      var q = FLOAT.cast(FloatVector.fromArray(FLOATS, x.q(), xOffset + n));
      i.mul(i).add(q.mul(q)).intoArray(y, yOffset + n);
    }
    return bound;
  }

  static int squareRoot(float[] y, int offset, int count) {
    int bound = count & -LANES;
    for (int n = 0; n < bound; n += LANES) {
      FLOAT.cast(FloatVector.fromArray(FLOATS, y, offset + n)).sqrt().intoArray(y, offset + n);
    }
    return bound;
  }

  static int multiplyReal(
      float[] x, int xOffset, float[] y, int yOffset, float[] z, int zOffset, int count) {
    int bound = count & -LANES;
    for (int n = 0; n < bound; n += LANES) {
      FLOAT
          .cast(FloatVector.fromArray(FLOATS, x, xOffset + n))
          .mul(FLOAT.cast(FloatVector.fromArray(FLOATS, y, yOffset + n)))
          .intoArray(z, zOffset + n);
    }
    return bound;
  }
}
