package dev.lockstep.dsp;

import static dev.lockstep.dsp.Species.FLOAT;
import static dev.lockstep.dsp.Species.FLOATS;
import static dev.lockstep.dsp.Species.LANES;

import jdk.incubator.vector.FloatVector;

/** The vector form of {@link PlanarFft}, whose lengths and strides are whole vectors. */
final class VectorFft {
  private VectorFft() {}

  static void radix4(IqBuffer x, IqBuffer y, int quarter, int shift, IqBuffer roots, int step) {
    float[] xi = x.i();
    float[] xq = x.q();
    float[] yi = y.i();
    float[] yq = y.q();
    float[] cosines = roots.i();
    float[] sines = roots.q();
    int stride = 1 << shift;
    for (int n = 0; n < quarter; n += LANES) {
      var a = FLOAT.cast(FloatVector.fromArray(FLOATS, xi, n));
      var b = FLOAT.cast(FloatVector.fromArray(FLOATS, xi, n + quarter));
      var c = FLOAT.cast(FloatVector.fromArray(FLOATS, xi, n + 2 * quarter));
      var d = FLOAT.cast(FloatVector.fromArray(FLOATS, xi, n + 3 * quarter));
      var evenSumI = a.add(c);
      var evenGapI = a.sub(c);
      var oddSumI = b.add(d);
      var oddGapI = b.sub(d);
      a = FLOAT.cast(FloatVector.fromArray(FLOATS, xq, n));
      b = FLOAT.cast(FloatVector.fromArray(FLOATS, xq, n + quarter));
      c = FLOAT.cast(FloatVector.fromArray(FLOATS, xq, n + 2 * quarter));
      d = FLOAT.cast(FloatVector.fromArray(FLOATS, xq, n + 3 * quarter));
      var evenSumQ = a.add(c);
      var evenGapQ = a.sub(c);
      var oddSumQ = b.add(d);
      var oddGapQ = b.sub(d);
      int root = (n >> shift) * step;
      int to = n + 3 * (n & -stride);
      FLOAT.cast(evenSumI.add(oddSumI)).intoArray(yi, to);
      FLOAT.cast(evenSumQ.add(oddSumQ)).intoArray(yq, to);
      var i = evenGapI.add(oddGapQ);
      var q = evenGapQ.sub(oddGapI);
      var cos = FLOAT.cast(FloatVector.broadcast(FLOATS, cosines[root]));
      var sin = FLOAT.cast(FloatVector.broadcast(FLOATS, sines[root]));
      FLOAT.cast(i.mul(cos).sub(q.mul(sin))).intoArray(yi, to + stride);
      FLOAT.cast(i.mul(sin).add(q.mul(cos))).intoArray(yq, to + stride);
      i = evenSumI.sub(oddSumI);
      q = evenSumQ.sub(oddSumQ);
      cos = FLOAT.cast(FloatVector.broadcast(FLOATS, cosines[2 * root]));
      sin = FLOAT.cast(FloatVector.broadcast(FLOATS, sines[2 * root]));
      FLOAT.cast(i.mul(cos).sub(q.mul(sin))).intoArray(yi, to + 2 * stride);
      FLOAT.cast(i.mul(sin).add(q.mul(cos))).intoArray(yq, to + 2 * stride);
      i = evenGapI.sub(oddGapQ);
      q = evenGapQ.add(oddGapI);
      cos = FLOAT.cast(FloatVector.broadcast(FLOATS, cosines[3 * root]));
      sin = FLOAT.cast(FloatVector.broadcast(FLOATS, sines[3 * root]));
      FLOAT.cast(i.mul(cos).sub(q.mul(sin))).intoArray(yi, to + 3 * stride);
      FLOAT.cast(i.mul(sin).add(q.mul(cos))).intoArray(yq, to + 3 * stride);
    }
  }

  static int radix2(float[] x, int half) {
    for (int n = 0; n < half; n += LANES) {
      var low = FLOAT.cast(FloatVector.fromArray(FLOATS, x, n));
      var high = FLOAT.cast(FloatVector.fromArray(FLOATS, x, n + half));
      low.add(high).intoArray(x, n);
      low.sub(high).intoArray(x, n + half);
    }
    return half;
  }
}
