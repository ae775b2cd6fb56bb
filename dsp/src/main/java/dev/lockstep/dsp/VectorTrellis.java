package dev.lockstep.dsp;

import static dev.lockstep.dsp.Species.INT;
import static dev.lockstep.dsp.Species.INTS;
import static dev.lockstep.dsp.Species.LANES;
import static dev.lockstep.dsp.Trellis.BUTTERFLIES;
import static dev.lockstep.dsp.Trellis.WIDTH;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.IntVector;

/** The vector form of {@link Trellis}. */
final class VectorTrellis {
  private VectorTrellis() {}

  /** Steps one vector of stretches, from {@code lane} on, and returns how many that is. */
  static int step(
      int[] soft,
      int[] decisions,
      int at,
      int lane,
      int[] branchOf,
      int[] branches,
      int[] from,
      int[] to) {
    var first = INT.cast(IntVector.fromArray(INTS, soft, at + lane));
    var second = INT.cast(IntVector.fromArray(INTS, soft, at + WIDTH + lane));
    var zero = INT.cast(first.sub(first));
    first.add(second).intoArray(branches, 0);
    first.sub(second).intoArray(branches, WIDTH);
    second.sub(first).intoArray(branches, 2 * WIDTH);
    zero.sub(first).sub(second).intoArray(branches, 3 * WIDTH);
    var even = zero;
    var odd = zero;
    for (int j = 0; j < BUTTERFLIES; j++) {
      var branch = INT.cast(IntVector.fromArray(INTS, branches, branchOf[j]));
      var low = INT.cast(IntVector.fromArray(INTS, from, j * WIDTH + lane));
      var high = INT.cast(IntVector.fromArray(INTS, from, (j + BUTTERFLIES) * WIDTH + lane));
      var lowToEven = low.add(branch);
      var highToEven = high.sub(branch);
      var lowToOdd = low.sub(branch);
      var highToOdd = high.add(branch);
      lowToEven.max(highToEven).intoArray(to, 2 * j * WIDTH + lane);
      lowToOdd.max(highToOdd).intoArray(to, (2 * j + 1) * WIDTH + lane);
      even = INT.cast(even.add(even).add(lowToEven.sub(highToEven).lanewise(LSHR, 31)));
      odd = INT.cast(odd.add(odd).add(lowToOdd.sub(highToOdd).lanewise(LSHR, 31)));
    }
    even.intoArray(decisions, at + lane);
    odd.intoArray(decisions, at + WIDTH + lane);
    return LANES;
  }
}
