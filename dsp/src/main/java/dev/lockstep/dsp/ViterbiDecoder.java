package dev.lockstep.dsp;

import static dev.lockstep.dsp.Trellis.WIDTH;

import java.util.Arrays;

/**
 * The soft-decision decoder of {@link ConvolutionalCode}, for blocks of one length. Not
 * thread-safe.
 *
 * <p>A block is cut into 16 overlapping stretches, which are decoded side by side in vector lanes.
 * So it is fastest for blocks of some hundred bytes or more.
 */
public final class ViterbiDecoder {
  /** The longest block. */
  public static final int MAX_BYTES = 1 << 14;

  /** Bytes by which a stretch reaches into each neighbour. Survivors merge within about 35 bits. */
  private static final int OVERLAP = 7;

  /** The soft bit of the zeros around a block, which outweighs anything received. */
  private static final int CERTAIN = 1 << 11;

  private final int bytes;
  private final int ownBytes;
  private final int stretchBytes;
  private final int[] rows;
  private final int[] states = new int[WIDTH];
  private final Trellis trellis;

  /** Makes a decoder for blocks of {@code bytes} before coding. */
  public ViterbiDecoder(int bytes) {
    this.bytes = Preconditions.within("the block's length", bytes, 1, MAX_BYTES);
    ownBytes = (bytes + WIDTH - 1) / WIDTH;
    stretchBytes = ownBytes + 2 * OVERLAP;
    trellis = new Trellis(stretchBytes);
    rows = new int[Byte.SIZE * stretchBytes * WIDTH];
    Arrays.fill(rows, Trellis.pack(CERTAIN, CERTAIN));
  }

  /**
   * Writes the likeliest block.
   *
   * @param soft one value for each coded bit, in proportion to its log-likelihood ratio: positive
   *     for a 0, negative for a 1, and 0 if nothing is known
   */
  public void decode(byte[] soft, byte[] block) {
    int pairs = ConvolutionalCode.codedBits(bytes) / 2;
    for (int lane = 0; lane < WIDTH; lane++) {
      // A bit leaves the state six steps after it came, so this start lines the bytes up.
      int start = Byte.SIZE * (lane * ownBytes - OVERLAP) + ConvolutionalCode.MEMORY;
      int end = Math.min(Byte.SIZE * stretchBytes, pairs - start);
      for (int step = Math.max(0, -start); step < end; step++) {
        int at = 2 * (start + step);
        rows[step * WIDTH + lane] = Trellis.pack(soft[at], soft[at + 1]);
      }
    }
    for (int index = 0; index < stretchBytes; index++) {
      trellis.advance(rows, index);
    }
    traceBack(block);
  }

  private void traceBack(byte[] block) {
    for (int lane = 0; lane < WIDTH; lane++) {
      states[lane] = trellis.best(stretchBytes - 1, lane);
    }
    for (int index = stretchBytes - 1; index >= OVERLAP; index--) {
      for (int lane = 0; lane < WIDTH; lane++) {
        int history = trellis.history(index, lane, states[lane]);
        states[lane] = history >> (Byte.SIZE - ConvolutionalCode.MEMORY);
        int place = lane * ownBytes + index - OVERLAP;
        if (index < OVERLAP + ownBytes && place < bytes) {
          block[place] = (byte) history;
        }
      }
    }
  }
}
