package dev.lockstep.dsp;

/** Whether the Vector API is used. The only class here that needs no incubator module. */
final class Simd {
  static final boolean ENABLED = false;

  /** A multiple of every vector width, in floats. Scratch arrays padded to it need no tail loop. */
  static final int PAD = 16;

  private Simd() {}

  static int padded(int count) {
    return (count + PAD - 1) & -PAD;
  }
}
