package dev.lockstep.dsp;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector types in use: the processor's widest, up to 512 bits.
 *
 * <p>JDK 17 learns a vector's class from a profile that all vector code shares, and boxes where the
 * profile is mixed. So there is one width only: a conversion that widens reads a whole vector and
 * uses half, and one that narrows writes a whole vector whose upper half the next write replaces. A
 * kernel that is inlined before it has been profiled has no profile at all, so a vector is cast to
 * its exact class when it is loaded and before and after it is converted or reinterpreted.
 */
final class Species {
  private static final int PREFERRED_BITS = VectorShape.preferredShape().vectorBitSize();
  private static final int BITS =
      Math.max(128, Math.min(512, Integer.highestOneBit(PREFERRED_BITS)));
  private static final VectorShape SHAPE = VectorShape.forBitSize(BITS);

  static final VectorSpecies<Float> FLOATS = SHAPE.withLanes(float.class);
  static final VectorSpecies<Integer> INTS = SHAPE.withLanes(int.class);
  static final VectorSpecies<Double> DOUBLES = SHAPE.withLanes(double.class);
  static final VectorSpecies<Long> LONGS = SHAPE.withLanes(long.class);
  static final VectorSpecies<Byte> BYTES = SHAPE.withLanes(byte.class);
  static final VectorSpecies<Short> SHORTS = SHAPE.withLanes(short.class);
  static final int LANES = FLOATS.length();

  static final Class<? extends FloatVector> FLOAT =
      FLOATS.vectorType().asSubclass(FloatVector.class);
  static final Class<? extends DoubleVector> DOUBLE =
      DOUBLES.vectorType().asSubclass(DoubleVector.class);
  static final Class<? extends IntVector> INT = INTS.vectorType().asSubclass(IntVector.class);
  static final Class<? extends LongVector> LONG = LONGS.vectorType().asSubclass(LongVector.class);
  static final Class<? extends ByteVector> BYTE = BYTES.vectorType().asSubclass(ByteVector.class);
  static final Class<? extends ShortVector> SHORT =
      SHORTS.vectorType().asSubclass(ShortVector.class);

  private Species() {}
}
