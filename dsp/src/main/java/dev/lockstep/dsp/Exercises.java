package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.FormSwitch;
import dev.lockstep.dsp.internal.Simd;

/**
 * Runs each vector form on scratch arrays, so that it gets compiled. The compiler leaves out a
 * branch that it has not seen taken, so each is.
 */
final class Exercises {
  private static final int ROOM = 4 * FormSwitch.LONGEST;
  private static final IqBuffer X = new IqBuffer(ROOM);
  private static final IqBuffer Y = new IqBuffer(ROOM);
  private static final IqBuffer LOUD = new IqBuffer(ROOM);

  private static final double[] LANES = new double[Simd.PAD];
  private static final byte[] BYTES = new byte[8 * ROOM];
  private static final int[] INTS = new int[Trellis.STATES * Trellis.WIDTH];

  static {
    LOUD.i()[0] = 2;
  }

  private Exercises() {}

  static void run(Kernel kernel, int count) {
    int whole = count & -Simd.PAD;
    boolean odd = count % 2 == 1;
    float[] x = X.i();
    float[] y = Y.i();
    switch (kernel) {
      case DOT -> VectorArithmetic.dotLanes(x, 0, x, 1, LANES, whole);
      case SQUARES -> VectorArithmetic.squareLanes(X, 0, y, whole);
      case ADD_SCALED -> VectorArithmetic.addScaled(X, 0, 1, 1, Y, 0, count);
      case SCALE -> VectorArithmetic.scale(X, 0, 1, 1, Y, 0, count);
      case SCALE_IN_PLACE -> VectorArithmetic.scaleInPlace(X, 0, 1, 1, count);
      case SCALE_REAL -> VectorArithmetic.scale(x, 0, 1, y, 0, count);
      case ADD -> VectorArithmetic.add(x, 0, x, 1, y, 0, count);
      case MULTIPLY -> VectorArithmetic.multiply(X, 0, X, 1, Y, 0, count);
      case MULTIPLY_REAL -> VectorArithmetic.multiplyReal(x, 0, x, 1, y, 0, count);
      case MAGNITUDE_SQUARED -> VectorArithmetic.magnitudeSquared(X, 0, y, 0, count);
      case SQUARE_ROOT -> VectorArithmetic.squareRoot(x, 0, count);
      case ANGLES -> VectorPhasors.angles(X, 0, y, 0, count);
      case GROUP -> VectorConvolution.group(x, 0, odd, x, 0, y, 0, count);

      case INTERPOLATE_CUBIC -> VectorInterpolation.cubic(x, x, 0, y, 0, whole);
      case INTERPOLATE -> {
        if (Species.LANES == Simd.PAD) {
          VectorInterpolation.twoGroups(x, x, 0, y, 0, Y.q(), whole);
        }
      }
      case PHASES -> VectorConvolution.phases(x, 0, odd, x, 0, y, 0, Simd.PAD, count / 4);
      case ADD_ONE -> VectorConvolution.addOne(1, x, 0, y, 0, count);
      case SPLIT -> VectorConvolution.split(x, 0, y, Y.q(), count);
      case LANE_GROUP -> VectorLaneFilter.addGroup(x, 0, x, 0, y, 0, whole);
      case LANE_WIDE_GROUP -> VectorLaneFilter.addWideGroup(x, 0, Simd.PAD, x, 0, y, 0, whole);
      case LANE_TERM -> VectorLaneFilter.oneTerm(x, 0, Simd.PAD, odd, x, 0, y, whole);
      case LANE_PAIRS -> VectorLaneFilter.addPairs(x, whole);
      case RADIX_4 -> VectorFft.radix4(X, Y, whole, 4, X, 1);
      case RADIX_2 -> VectorFft.radix2(x, whole);
      case FILL_COSINES -> VectorPhasors.fillCosines(0, 1, y, whole);
      case ROTATE -> VectorPhasors.rotate(X, 0, X, 0, X, 0, Y, 0, whole);
      case ADD_COSINES -> VectorPhasors.addCosines(x, INTS, 0, y, 0, count);
      case NOISE_HASH -> VectorNoise.hash(0, 1, INTS, count);
      case NOISE_RADII -> VectorNoise.radii(INTS, 1, y, count);
      case DECODE_8 -> VectorPacking.decode8(0, 0, 1, BYTES, 0, Y, 0, count);
      case DECODE_16 -> VectorPacking.decode16(BYTES, 0, Y, 0, count);
      case DECODE_FLOATS -> VectorPacking.decodeFloats(BYTES, 0, Y, 0, count);
      case ENCODE_8 ->
          VectorPacking.encode8Unclipped(
              odd ? Quantizer.UNSIGNED_8 : Quantizer.SIGNED_8, odd ? LOUD : X, 0, BYTES, 0, count);
      case ENCODE_FLOATS -> VectorPacking.encodeFloats(X, 0, BYTES, 0, count);
      case QUANTIZE -> VectorPacking.quantize(Quantizer.SIGNED_8, x, 0, INTS, whole);
      case PACK_8 -> VectorPacking.pack8(INTS, INTS, BYTES, 0, count);
      case PACK_16 -> VectorPacking.pack16(INTS, INTS, BYTES, 0, count);
      case TRELLIS -> {
        VectorTrellis.branches(INTS, 0, INTS, 0);
        VectorTrellis.twoSteps(INTS, INTS, 0, 0, 0, 0);
      }
    }
  }
}
