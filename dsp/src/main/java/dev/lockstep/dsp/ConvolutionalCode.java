package dev.lockstep.dsp;

import org.apache.commons.math3.special.Erf;

/**
 * The convolutional code of constraint length 7 and rate 1/2, with generators 171 and 133 in octal.
 * Each bit u[n] gives two coded bits, modulo 2:
 *
 * <pre>
 * c[2n]     = u[n] + u[n−1] + u[n−2] + u[n−3] + u[n−6]
 * c[2n + 1] = u[n] + u[n−2] + u[n−3] + u[n−5] + u[n−6]
 * </pre>
 *
 * <p>A block starts from zeros and ends with six more zeros. Bytes are read from their highest bit.
 * {@link ViterbiDecoder} undoes it.
 */
public final class ConvolutionalCode {
  static final int MEMORY = 6;

  /** The generators, with the newest bit lowest. */
  private static final int FIRST = 0b1001111;

  private static final int SECOND = 0b1101101;
  private static final int FREE_DISTANCE = 10;

  /** How many paths leave the right one at a given bit and differ in 10, 12, 14… coded bits. */
  private static final int[] PATHS = {11, 38, 193, 1331};

  private ConvolutionalCode() {}

  /** Returns how many coded bits a block of {@code bytes} has. */
  public static int codedBits(int bytes) {
    return 2 * (Byte.SIZE * bytes + MEMORY);
  }

  /** Writes the {@link #codedBits} of a block to {@code coded}, each as a byte of 0 or 1. */
  public static void encode(byte[] block, byte[] coded) {
    int register = 0;
    for (int n = 0; n < codedBits(block.length) / 2; n++) {
      int bit = n >> 3 < block.length ? (block[n >> 3] >> (7 - (n & 7))) & 1 : 0;
      register = (register << 1) | bit;
      int pair = pair(register);
      coded[2 * n] = (byte) (pair >> 1);
      coded[2 * n + 1] = (byte) (pair & 1);
    }
  }

  /**
   * Estimates the share of blocks that soft decoding gets wrong in white noise, from the first four
   * terms of the union bound.
   *
   * @param ebN0 the energy of a bit before coding over the noise density, as a ratio
   */
  public static double blockErrorRate(int bytes, double ebN0) {
    double perBit = 0;
    for (int k = 0; k < PATHS.length; k++) {
      perBit += PATHS[k] * 0.5 * Erf.erfc(Math.sqrt((FREE_DISTANCE + 2 * k) * ebN0 / 2));
    }
    return -Math.expm1(-perBit * Byte.SIZE * bytes);
  }

  /** Returns the two coded bits, the first one higher, for the last seven bits. */
  static int pair(int register) {
    return (Integer.bitCount(register & FIRST) & 1) << 1
        | (Integer.bitCount(register & SECOND) & 1);
  }
}
