package dev.lockstep.dsp;

import static dev.lockstep.dsp.Species.BYTE;
import static dev.lockstep.dsp.Species.BYTES;
import static dev.lockstep.dsp.Species.FLOAT;
import static dev.lockstep.dsp.Species.FLOATS;
import static dev.lockstep.dsp.Species.INT;
import static dev.lockstep.dsp.Species.INTS;
import static dev.lockstep.dsp.Species.LANES;
import static dev.lockstep.dsp.Species.LONG;
import static dev.lockstep.dsp.Species.LONGS;
import static dev.lockstep.dsp.Species.SHORT;
import static dev.lockstep.dsp.Species.SHORTS;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.I2L;
import static jdk.incubator.vector.VectorOperators.I2S;
import static jdk.incubator.vector.VectorOperators.L2I;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.S2I;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** The vector forms of {@link Packing} and {@link Quantizer}. */
final class VectorPacking {
  private static final int INFINITY_BITS = 0x7f800000;

  private VectorPacking() {}

  static int decode8(
      int flip,
      float shift,
      float step,
      byte[] bytes,
      int at,
      IqBuffer out,
      int offset,
      int count) {
    // Each step reads twice the bytes that it uses.
    int bound = Math.max(0, Math.min(count, (bytes.length - at) / 2 - LANES)) & -LANES;
    float[] outI = out.i();
    float[] outQ = out.q();
    int flips = flip << 8 | flip;
    for (int n = 0; n < bound; n += LANES) {
      var shorts =
          SHORT.cast(
              BYTE.cast(ByteVector.fromArray(BYTES, bytes, at + 2 * n)).reinterpretAsShorts());
      var pairs = INT.cast(shorts.convertShape(S2I, INTS, 0)).lanewise(XOR, flips);
      var i = FLOAT.cast(pairs.lanewise(LSHL, 24).lanewise(ASHR, 24).convertShape(I2F, FLOATS, 0));
      var q = FLOAT.cast(pairs.lanewise(LSHL, 16).lanewise(ASHR, 24).convertShape(I2F, FLOATS, 0));
      i.add(shift).mul(step).intoArray(outI, offset + n);
      q.add(shift).mul(step).intoArray(outQ, offset + n);
    }
    return bound;
  }

  static int decode16(byte[] bytes, int at, IqBuffer out, int offset, int count) {
    int bound = count & -LANES;
    for (int n = 0; n < bound; n += LANES) {
      var pairs =
          INT.cast(BYTE.cast(ByteVector.fromArray(BYTES, bytes, at + 4 * n)).reinterpretAsInts());
      var i = FLOAT.cast(pairs.lanewise(LSHL, 16).lanewise(ASHR, 16).convertShape(I2F, FLOATS, 0));
      var q = FLOAT.cast(pairs.lanewise(ASHR, 16).convertShape(I2F, FLOATS, 0));
      i.mul(0x1p-15f).intoArray(out.i(), offset + n);
      q.mul(0x1p-15f).intoArray(out.q(), offset + n);
    }
    return bound;
  }

  static int decodeFloats(byte[] bytes, int at, IqBuffer out, int offset, int count) {
    int bound = Math.max(0, count - LANES / 2) & -(LANES / 2);
    for (int n = 0; n < bound; n += LANES / 2) {
      var pairs =
          LONG.cast(BYTE.cast(ByteVector.fromArray(BYTES, bytes, at + 8 * n)).reinterpretAsLongs());
      var first = INT.cast(pairs.convertShape(L2I, INTS, 0));
      var second = INT.cast(pairs.lanewise(LSHR, 32).convertShape(L2I, INTS, 0));
      FLOAT.cast(first.reinterpretAsFloats()).intoArray(out.i(), offset + n);
      FLOAT.cast(second.reinterpretAsFloats()).intoArray(out.q(), offset + n);
    }
    return bound;
  }

  static int encodeFloats(IqBuffer in, int offset, byte[] bytes, int at, int count) {
    int bound = Math.max(0, count - LANES / 2) & -(LANES / 2);
    for (int n = 0; n < bound; n += LANES / 2) {
      var i =
          INT.cast(
              FLOAT.cast(FloatVector.fromArray(FLOATS, in.i(), offset + n)).reinterpretAsInts());
      var q =
          INT.cast(
              FLOAT.cast(FloatVector.fromArray(FLOATS, in.q(), offset + n)).reinterpretAsInts());
      var low = LONG.cast(i.convertShape(I2L, LONGS, 0)).and(0xffffffffL);
      var high = LONG.cast(q.convertShape(I2L, LONGS, 0)).lanewise(LSHL, 32);
      BYTE.cast(LONG.cast(low.or(high)).reinterpretAsBytes()).intoArray(bytes, at + 8 * n);
    }
    return bound;
  }

  /** Takes whole vectors only, and returns how many values were out of range. */
  static int quantize(Quantizer format, float[] x, int offset, int[] levels, int count) {
    float scale = format.scale();
    float zero = format.zero();
    var low = INT.cast(IntVector.broadcast(INTS, Quantizer.ROUNDER_BITS + format.low()));
    var high = INT.cast(IntVector.broadcast(INTS, Quantizer.ROUNDER_BITS + format.high()));
    var silence = INT.cast(IntVector.broadcast(INTS, format.silence()));
    var clipped = IntVector.zero(INTS);
    for (int n = 0; n < count; n += LANES) {
      var value = FLOAT.cast(FloatVector.fromArray(FLOATS, x, offset + n));
      var bits =
          INT.cast(
              FLOAT.cast(value.mul(scale).add(zero).add(Quantizer.ROUNDER)).reinterpretAsInts());
      var limited = bits.max(low).min(high);
      clipped = bits.sub(limited).or(limited.sub(bits)).lanewise(LSHR, 31).add(clipped);
      var isNaN = bits.and(Integer.MAX_VALUE).compare(GT, INFINITY_BITS);
      limited.blend(silence, isNaN).intoArray(levels, n);
    }
    return INT.cast(clipped).reduceLanes(ADD);
  }

  /** Quantizes and packs in one pass with no limiting, and returns 0 if some value needed it. */
  static int encode8Unclipped(
      Quantizer format, IqBuffer in, int offset, byte[] bytes, int at, int count) {
    int bound = Math.max(0, count - LANES) & -LANES;
    float[] inI = in.i();
    float[] inQ = in.q();
    float scale = format.scale();
    float zero = format.zero();
    int lowest = Quantizer.ROUNDER_BITS + format.low();
    int flips = format.low() == 0 ? 0 : 0x8080;
    var seen = IntVector.zero(INTS);
    for (int n = 0; n < bound; n += LANES) {
      var x = FLOAT.cast(FloatVector.fromArray(FLOATS, inI, offset + n));
      var y = FLOAT.cast(FloatVector.fromArray(FLOATS, inQ, offset + n));
      var i =
          INT.cast(FLOAT.cast(x.mul(scale).add(zero).add(Quantizer.ROUNDER)).reinterpretAsInts())
              .sub(lowest);
      var q =
          INT.cast(FLOAT.cast(y.mul(scale).add(zero).add(Quantizer.ROUNDER)).reinterpretAsInts())
              .sub(lowest);
      seen = i.or(q).or(seen);
      var pairs =
          SHORT.cast(i.or(q.lanewise(LSHL, 8)).lanewise(XOR, flips).convertShape(I2S, SHORTS, 0));
      BYTE.cast(SHORT.cast(pairs).reinterpretAsBytes()).intoArray(bytes, at + 2 * n);
    }
    return INT.cast(seen).reduceLanes(OR) >>> 8 == 0 ? bound : 0;
  }

  static int pack8(int[] i, int[] q, byte[] bytes, int at, int count) {
    int bound = Math.max(0, count - LANES) & -LANES;
    for (int n = 0; n < bound; n += LANES) {
      var low = INT.cast(IntVector.fromArray(INTS, i, n)).and(0xff);
      var high = INT.cast(IntVector.fromArray(INTS, q, n)).lanewise(LSHL, 8);
      var pairs = SHORT.cast(low.or(high).convertShape(I2S, SHORTS, 0));
      BYTE.cast(pairs.reinterpretAsBytes()).intoArray(bytes, at + 2 * n);
    }
    return bound;
  }

  static int pack16(int[] i, int[] q, byte[] bytes, int at, int count) {
    int bound = count & -LANES;
    for (int n = 0; n < bound; n += LANES) {
      var low = INT.cast(IntVector.fromArray(INTS, i, n)).and(0xffff);
      var high = INT.cast(IntVector.fromArray(INTS, q, n)).lanewise(LSHL, 16);
      BYTE.cast(INT.cast(low.or(high)).reinterpretAsBytes()).intoArray(bytes, at + 4 * n);
    }
    return bound;
  }
}
