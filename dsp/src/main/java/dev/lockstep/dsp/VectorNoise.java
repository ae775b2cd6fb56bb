package dev.lockstep.dsp;

import static dev.lockstep.dsp.Species.FLOAT;
import static dev.lockstep.dsp.Species.FLOATS;
import static dev.lockstep.dsp.Species.INT;
import static dev.lockstep.dsp.Species.INTS;
import static dev.lockstep.dsp.Species.LANES;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;

/** The vector form of {@link GaussianNoise}. */
final class VectorNoise {
  private static final int[] STRIDES =
      IntStream.range(0, LANES).map(n -> n * GaussianNoise.STRIDE).toArray();

  private VectorNoise() {}

  static int hash(int start, int salt, int[] bits, int count) {
    int bound = count & -LANES;
    var strides = INT.cast(IntVector.fromArray(INTS, STRIDES, 0));
    for (int n = 0; n < bound; n += LANES) {
      var x = strides.add(start + n * GaussianNoise.STRIDE);
      x = x.lanewise(XOR, x.lanewise(LSHR, 16)).mul(GaussianNoise.MIX_1).lanewise(XOR, salt);
      x = x.lanewise(XOR, x.lanewise(LSHR, 15)).mul(GaussianNoise.MIX_2);
      x = x.lanewise(XOR, x.lanewise(LSHR, 15)).mul(GaussianNoise.MIX_1);
      x.lanewise(XOR, x.lanewise(LSHR, 16)).intoArray(bits, n);
    }
    return bound;
  }

  static int radii(int[] bits, float power, float[] radii, int count) {
    int bound = count & -LANES;
    var top = INT.cast(IntVector.broadcast(INTS, GaussianNoise.UNIFORM_BITS));
    for (int n = 0; n < bound; n += LANES) {
      var whole = INT.cast(IntVector.fromArray(INTS, bits, n)).lanewise(LSHR, 1);
      var uniform =
          INT.cast(
              FLOAT
                  .cast(FLOAT.cast(whole.convertShape(I2F, FLOATS, 0)).add(0.5f))
                  .reinterpretAsInts());
      var exponent =
          uniform.sub(GaussianNoise.ROOT_HALF_BITS).lanewise(ASHR, GaussianNoise.MANTISSA_BITS);
      var m =
          FLOAT.cast(
              INT.cast(uniform.sub(exponent.lanewise(LSHL, GaussianNoise.MANTISSA_BITS)))
                  .reinterpretAsFloats());
      var z = m.sub(1f).div(m.add(1f));
      var s = z.mul(z);
      var log = s.mul(2f / 7).add(2f / 5).mul(s).add(2f / 3).mul(s).add(2f).mul(z);
      var halvings = FLOAT.cast(top.sub(exponent).convertShape(I2F, FLOATS, 0));
      halvings.mul(GaussianNoise.LN_2).sub(log).mul(power).sqrt().intoArray(radii, n);
    }
    return bound;
  }
}
