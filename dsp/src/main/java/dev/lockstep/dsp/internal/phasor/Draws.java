package dev.lockstep.dsp.internal.phasor;

/**
 * Random numbers without state: a draw is a hash of a key and an index. So it is the same however
 * transmitters are grouped or threaded, and an old draw can be made again when its answer arrives.
 */
public final class Draws {
  static final int SPREAD = 0x9e3779b9;
  static final int FIRST_MIX = 0x7feb352d;
  static final int SECOND_MIX = 0x846ca68b;
  static final float TO_UNIT = 0x1p-31f;

  private Draws() {}

  /** An unrelated key for each pair of a seed and a counter, by SplitMix64's mixing function. */
  public static long key(long seed, long counter) {
    return mix(mix(seed) + (counter + 1) * 0x9e3779b97f4a7c15L);
  }

  /** A uniform draw from [−1, 1]. */
  public static float uniform(long key, int index) {
    int x = index * SPREAD + (int) key;
    x = (x ^ (x >>> 16)) * FIRST_MIX + (int) (key >>> 32);
    x = (x ^ (x >>> 15)) * SECOND_MIX;
    return x * TO_UNIT;
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
