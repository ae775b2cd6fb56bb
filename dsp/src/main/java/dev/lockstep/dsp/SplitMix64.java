package dev.lockstep.dsp;

/** Random bits as a function of a seed and an index: SplitMix64, read at any position. */
final class SplitMix64 {
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  private SplitMix64() {}

  static long of(long seed, long index) {
    return mix(mix(seed + GOLDEN) + index * GOLDEN);
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
