package dev.lockstep.dsp;

import static dev.lockstep.dsp.Species.INT;
import static dev.lockstep.dsp.Species.INTS;
import static dev.lockstep.dsp.Species.LANES;
import static dev.lockstep.dsp.Trellis.BRANCH;
import static dev.lockstep.dsp.Trellis.QUARTER;
import static dev.lockstep.dsp.Trellis.WIDTH;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.IntVector;

/** The vector form of {@link Trellis}. */
final class VectorTrellis {
  private VectorTrellis() {}

  static void branches(int[] soft, int from, int[] branches, int at) {
    var packed = INT.cast(IntVector.fromArray(INTS, soft, from));
    var first = INT.cast(INT.cast(packed.lanewise(ASHR, Short.SIZE)).lanewise(LSHL, Byte.SIZE));
    var second = INT.cast(INT.cast(packed.lanewise(LSHL, Short.SIZE)).lanewise(ASHR, Byte.SIZE));
    var sum = INT.cast(first.add(second));
    sum.intoArray(branches, at);
    INT.cast(first.sub(second)).intoArray(branches, at + WIDTH);
    INT.cast(second.sub(first)).intoArray(branches, at + 2 * WIDTH);
    INT.cast(INT.cast(IntVector.zero(INTS)).sub(sum)).intoArray(branches, at + 3 * WIDTH);
  }

  /** Steps one vector of stretches, and returns how many that is. */
  static int twoSteps(int[] branches, int[] metrics, int from, int keep, int bit, int to) {
    var kept = INT.cast(IntVector.broadcast(INTS, keep));
    var second = INT.cast(IntVector.broadcast(INTS, bit));
    var first = second.add(second);
    for (int j = 0; j < QUARTER; j++) {
      int in = from + j * WIDTH;
      var a = INT.cast(IntVector.fromArray(INTS, metrics, in)).and(kept);
      var b = INT.cast(IntVector.fromArray(INTS, metrics, in + QUARTER * WIDTH)).and(kept);
      var c = INT.cast(IntVector.fromArray(INTS, metrics, in + 2 * QUARTER * WIDTH)).and(kept);
      var d = INT.cast(IntVector.fromArray(INTS, metrics, in + 3 * QUARTER * WIDTH)).and(kept);
      var markedC = c.add(first);
      var markedD = d.add(first);
      var low = INT.cast(IntVector.fromArray(INTS, branches, BRANCH[j]));
      var high = INT.cast(IntVector.fromArray(INTS, branches, BRANCH[j + QUARTER]));
      var lowEven = a.add(low).max(markedC.sub(low));
      var lowOdd = a.sub(low).max(markedC.add(low));
      var highEven = b.add(high).max(markedD.sub(high)).add(second);
      var highOdd = b.sub(high).max(markedD.add(high)).add(second);
      var even = INT.cast(IntVector.fromArray(INTS, branches, 4 * WIDTH + BRANCH[2 * j]));
      var odd = INT.cast(IntVector.fromArray(INTS, branches, 4 * WIDTH + BRANCH[2 * j + 1]));
      int out = to + 4 * j * WIDTH;
      INT.cast(lowEven.add(even).max(highEven.sub(even))).intoArray(metrics, out);
      INT.cast(lowEven.sub(even).max(highEven.add(even))).intoArray(metrics, out + WIDTH);
      INT.cast(lowOdd.add(odd).max(highOdd.sub(odd))).intoArray(metrics, out + 2 * WIDTH);
      INT.cast(lowOdd.sub(odd).max(highOdd.add(odd))).intoArray(metrics, out + 3 * WIDTH);
    }
    return LANES;
  }
}
