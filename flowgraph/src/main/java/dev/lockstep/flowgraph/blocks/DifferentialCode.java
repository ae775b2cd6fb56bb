package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.Psk;

/**
 * Carries each symbol as a turn from the point before, so that the carrier's phase is immaterial.
 */
final class DifferentialCode {
  private final int mask;
  private int last;

  DifferentialCode(Psk modulation) {
    mask = (1 << modulation.bitsPerSymbol()) - 1;
  }

  int encode(int bits) {
    last = (last + gray(bits & mask)) & mask;
    return gray(last);
  }

  int decode(int bits) {
    int turn = (gray(bits) - last) & mask;
    last = gray(bits);
    return gray(turn);
  }

  /** Maps a point's bits to its place round the circle. For two bits it is its own inverse. */
  private static int gray(int value) {
    return value ^ (value >> 1);
  }
}
