package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;
import java.util.Arrays;

/**
 * The add-compare-select of {@link ViterbiDecoder}, for {@link #WIDTH} stretches of a block at
 * once. Every array holds rows of one value for each stretch, so no vector needs a shuffle.
 *
 * <p>A state is the last six bits, the newest lowest, so states j and j + 32 both lead to 2j and 2j
 * + 1. The lowest byte of a path's metric collects the bits that leave its state. The larger of two
 * metrics thus brings its history along, and no decision is stored apart.
 */
final class Trellis {
  static final int WIDTH = Simd.PAD;
  static final int STATES = 1 << ConvolutionalCode.MEMORY;
  static final int QUARTER = STATES / 4;

  /** The length of a table of metrics: a row for each state. */
  static final int TABLE = STATES * WIDTH;

  /** For each state j below 32, where its branch metric to 2j lies. The others are ± that. */
  static final int[] BRANCH = new int[STATES / 2];

  private static final int HISTORY = 0xff;

  static {
    Arrays.setAll(BRANCH, j -> ConvolutionalCode.pair(2 * j) * WIDTH);
  }

  private final int[] branches = new int[8 * WIDTH];

  /** Two tables of scratch, one of zeros, and then the table after each byte. */
  private final int[] metrics;

  /** Makes a trellis for stretches of this many bytes. */
  Trellis(int bytes) {
    metrics = new int[(bytes + 3) * TABLE];
  }

  /** Returns the soft bits of one step as {@link #advance} takes them. */
  static int pack(int first, int second) {
    return first << Short.SIZE | (second & 0xffff);
  }

  /** Takes the eight rows of soft bits of byte {@code index}. Bytes come in order, from 0. */
  void advance(int[] soft, int index) {
    int at = index * Byte.SIZE * WIDTH;
    twoSteps(soft, at, after(index - 1), ~HISTORY, 1 << 6, 0);
    twoSteps(soft, at + 2 * WIDTH, 0, -1, 1 << 4, TABLE);
    twoSteps(soft, at + 4 * WIDTH, TABLE, -1, 1 << 2, 0);
    twoSteps(soft, at + 6 * WIDTH, 0, -1, 1, after(index));
  }

  /** Returns the likeliest state of a stretch after byte {@code index}. */
  int best(int index, int lane) {
    int at = after(index) + lane;
    int best = 0;
    for (int state = 1; state < STATES; state++) {
      best = metrics[at + state * WIDTH] > metrics[at + best * WIDTH] ? state : best;
    }
    return best;
  }

  /** Returns the bits that left a path during a byte. The top six are the state before it. */
  int history(int index, int lane, int state) {
    return metrics[after(index) + state * WIDTH + lane] & HISTORY;
  }

  private static int after(int index) {
    return (index + 3) * TABLE;
  }

  /** Two steps share their loads and stores. The first marks 2·bit in a history, the second bit. */
  private void twoSteps(int[] soft, int at, int from, int keep, int bit, int to) {
    boolean vectors = Kernel.TRELLIS.takesVectors(2 * WIDTH);
    for (int lane = 0; lane < WIDTH; ) {
      if (vectors) {
        VectorTrellis.branches(soft, at + lane, branches, 0);
        VectorTrellis.branches(soft, at + WIDTH + lane, branches, 4 * WIDTH);
        lane += VectorTrellis.twoSteps(branches, metrics, from + lane, keep, bit, to + lane);
      } else {
        branches(soft[at + lane], 0);
        branches(soft[at + WIDTH + lane], 4 * WIDTH);
        plainSteps(from + lane, keep, bit, to + lane);
        lane++;
      }
    }
  }

  private void branches(int packed, int at) {
    int first = (packed >> Short.SIZE) << Byte.SIZE;
    int second = (packed << Short.SIZE) >> Byte.SIZE;
    branches[at] = first + second;
    branches[at + WIDTH] = first - second;
    branches[at + 2 * WIDTH] = second - first;
    branches[at + 3 * WIDTH] = -first - second;
  }

  private void plainSteps(int from, int keep, int bit, int to) {
    for (int j = 0; j < QUARTER; j++) {
      int a = metrics[from + j * WIDTH] & keep;
      int b = metrics[from + (j + QUARTER) * WIDTH] & keep;
      int c = (metrics[from + (j + 2 * QUARTER) * WIDTH] & keep) + 2 * bit;
      int d = (metrics[from + (j + 3 * QUARTER) * WIDTH] & keep) + 2 * bit;
      int low = branches[BRANCH[j]];
      int high = branches[BRANCH[j + QUARTER]];
      int lowEven = Math.max(a + low, c - low);
      int lowOdd = Math.max(a - low, c + low);
      int highEven = Math.max(b + high, d - high) + bit;
      int highOdd = Math.max(b - high, d + high) + bit;
      int even = branches[4 * WIDTH + BRANCH[2 * j]];
      int odd = branches[4 * WIDTH + BRANCH[2 * j + 1]];
      int out = to + 4 * j * WIDTH;
      metrics[out] = Math.max(lowEven + even, highEven - even);
      metrics[out + WIDTH] = Math.max(lowEven - even, highEven + even);
      metrics[out + 2 * WIDTH] = Math.max(lowOdd + odd, highOdd - odd);
      metrics[out + 3 * WIDTH] = Math.max(lowOdd - odd, highOdd + odd);
    }
  }
}
