package dev.lockstep.dsp;

import static dev.lockstep.dsp.Phasors.PER_QUARTER_TURN;
import static dev.lockstep.dsp.Phasors.QUARTER_TURN;
import static dev.lockstep.dsp.Phasors.S1;
import static dev.lockstep.dsp.Phasors.S3;
import static dev.lockstep.dsp.Phasors.S5;
import static dev.lockstep.dsp.Phasors.S7;
import static dev.lockstep.dsp.Phasors.S9;
import static dev.lockstep.dsp.Species.FLOAT;
import static dev.lockstep.dsp.Species.FLOATS;
import static dev.lockstep.dsp.Species.INT;
import static dev.lockstep.dsp.Species.INTS;
import static dev.lockstep.dsp.Species.LANES;
import static jdk.incubator.vector.VectorOperators.I2F;

import dev.lockstep.dsp.internal.Simd;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** The vector forms of {@link Phasors} and {@link Angles}. */
final class VectorPhasors {
  private static final int[] RAMP = IntStream.range(0, LANES).toArray();

  private VectorPhasors() {}

  static int fillCosines(int phase, int step, float[] y, int count) {
    var quarter = INT.cast(IntVector.broadcast(INTS, QUARTER_TURN));
    var ramp = INT.cast(IntVector.fromArray(INTS, RAMP, 0)).mul(step);
    for (int n = 0; n < count; n += LANES) {
      var folded = quarter.sub(ramp.add(phase + n * step).abs());
      var x = FLOAT.cast(folded.convertShape(I2F, FLOATS, 0)).mul(PER_QUARTER_TURN);
      var s = x.mul(x);
      s.mul(S9).add(S7).mul(s).add(S5).mul(s).add(S3).mul(s).add(S1).mul(x).intoArray(y, n);
    }
    return count;
  }

  /** Does one vector's lanes of each whole row. */
  static void rotate(
      IqBuffer coarse,
      int firstRow,
      IqBuffer fine,
      int lane,
      IqBuffer in,
      int inOffset,
      IqBuffer out,
      int outOffset,
      int count) {
    float[] rowI = coarse.i();
    float[] rowQ = coarse.q();
    float[] inI = in.i();
    float[] inQ = in.q();
    float[] outI = out.i();
    float[] outQ = out.q();
    var fineI = FLOAT.cast(FloatVector.fromArray(FLOATS, fine.i(), lane));
    var fineQ = FLOAT.cast(FloatVector.fromArray(FLOATS, fine.q(), lane));
    int from = inOffset + lane - firstRow * Simd.PAD;
    int to = outOffset + lane - firstRow * Simd.PAD;
    var negatedQ = FLOAT.cast(fineQ.neg());
    for (int row = firstRow; row < firstRow + count / Simd.PAD; row++) {
      var a = FLOAT.cast(FloatVector.broadcast(FLOATS, rowI[row]));
      var b = FLOAT.cast(FloatVector.broadcast(FLOATS, rowQ[row]));
      var cos = FLOAT.cast(negatedQ.fma(b, fineI.mul(a)));
      var sin = FLOAT.cast(fineQ.fma(a, fineI.mul(b)));
      var i = FLOAT.cast(FloatVector.fromArray(FLOATS, inI, from + row * Simd.PAD));
      var q = FLOAT.cast(FloatVector.fromArray(FLOATS, inQ, from + row * Simd.PAD));
      i.mul(cos).sub(q.mul(sin)).intoArray(outI, to + row * Simd.PAD);
      q.fma(cos, i.mul(sin)).intoArray(outQ, to + row * Simd.PAD);
    }
  }

  static int addCosines(float[] radii, int[] phases, int lag, float[] y, int offset, int count) {
    int bound = count & -LANES;
    var quarter = INT.cast(IntVector.broadcast(INTS, QUARTER_TURN));
    for (int n = 0; n < bound; n += LANES) {
      var folded = quarter.sub(INT.cast(IntVector.fromArray(INTS, phases, n)).sub(lag).abs());
      var x = FLOAT.cast(folded.convertShape(I2F, FLOATS, 0)).mul(PER_QUARTER_TURN);
      var s = x.mul(x);
      var term = s.mul(S9).add(S7).mul(s).add(S5).mul(s).add(S3).mul(s).add(S1).mul(x);
      FLOAT
          .cast(FloatVector.fromArray(FLOATS, y, offset + n))
          .add(term.mul(FLOAT.cast(FloatVector.fromArray(FLOATS, radii, n))))
          .intoArray(y, offset + n);
    }
    return bound;
  }

  static int angles(IqBuffer x, int xOffset, float[] y, int yOffset, int count) {
    int bound = count & -LANES;
    var zero = FloatVector.zero(FLOATS);
    var right = FLOAT.cast(FloatVector.broadcast(FLOATS, Angles.RIGHT));
    var straight = FLOAT.cast(FloatVector.broadcast(FLOATS, Angles.STRAIGHT));
    for (int n = 0; n < bound; n += LANES) {
      var i = FLOAT.cast(FloatVector.fromArray(FLOATS, x.i(), xOffset + n));
      var q = FLOAT.cast(FloatVector.fromArray(FLOATS, x.q(), xOffset + n));
      var across = i.abs();
      var along = q.abs();
      var steep = across.lt(along);
      var larger = across.blend(along, steep);
      var t = along.blend(across, steep).div(larger.blend(1f, larger.eq(zero)));
      var s = t.mul(t);
      var angle = s.mul(Angles.A13).add(Angles.A11).mul(s).add(Angles.A9).mul(s).add(Angles.A7);
      angle = angle.mul(s).add(Angles.A5).mul(s).add(Angles.A3).mul(s).add(Angles.A1).mul(t);
      angle = angle.blend(right.sub(angle), steep);
      angle = angle.blend(straight.sub(angle), i.lt(zero));
      angle.blend(zero.sub(angle), q.lt(zero)).intoArray(y, yOffset + n);
    }
    return bound;
  }
}
