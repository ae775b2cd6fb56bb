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
  public static final int MAX_BYTES = 1 << 16;

  /** Bits by which a stretch reaches into each neighbour. Survivors merge within about 35. */
  private static final int OVERLAP = 64;

  /** The soft bit of the zeros around a block, which outweighs anything received. */
  private static final int CERTAIN = 1 << 14;

  private static final int ROW = 2 * WIDTH;

  private final int bytes;
  private final int stretchBytes;
  private final int steps;
  private final int[] rows;
  private final int[] decisions;
  private final int[] paths = new int[WIDTH];
  private final Trellis trellis = new Trellis();

  /** Makes a decoder for blocks of {@code bytes} before coding. */
  public ViterbiDecoder(int bytes) {
    this.bytes = Preconditions.within("the block's length", bytes, 1, MAX_BYTES);
    stretchBytes = (bytes + WIDTH - 1) / WIDTH;
    steps = Byte.SIZE * stretchBytes + 2 * OVERLAP;
    rows = new int[steps * ROW];
    decisions = new int[steps * ROW];
    Arrays.fill(rows, CERTAIN);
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
      int start = lane * Byte.SIZE * stretchBytes - OVERLAP;
      int end = Math.min(steps, pairs - start);
      for (int step = Math.max(0, -start); step < end; step++) {
        rows[step * ROW + lane] = soft[2 * (start + step)];
        rows[step * ROW + WIDTH + lane] = soft[2 * (start + step) + 1];
      }
    }
    trellis.reset();
    for (int step = 0; step < steps; step++) {
      trellis.step(rows, decisions, step * ROW);
    }
    traceBack(block);
  }

  private void traceBack(byte[] block) {
    for (int lane = 0; lane < WIDTH; lane++) {
      paths[lane] = trellis.best(lane) << Byte.SIZE;
    }
    for (int step = steps - 1; step >= OVERLAP; step--) {
      stepBack(step * ROW);
      int index = (step - OVERLAP) / Byte.SIZE;
      if (step % Byte.SIZE == 0 && index < stretchBytes) {
        for (int lane = 0; lane < WIDTH && lane * stretchBytes + index < bytes; lane++) {
          block[lane * stretchBytes + index] = (byte) paths[lane];
        }
      }
    }
  }

  /** A path holds its state, and below that the last eight bits that have left the state. */
  private void stepBack(int at) {
    for (int lane = 0; lane < WIDTH; lane++) {
      int path = paths[lane];
      int state = path >> Byte.SIZE;
      int oldest = (decisions[at + (state & 1) * WIDTH + lane] << (state >> 1)) >>> 31;
      paths[lane] = (path >> 1) | (oldest << (Byte.SIZE + ConvolutionalCode.MEMORY - 1));
    }
  }
}
