package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;
import java.util.Arrays;

/**
 * The add-compare-select step of {@link ViterbiDecoder}, for {@link #WIDTH} stretches of a block at
 * once. Every array holds rows of one value for each stretch, so no vector needs a shuffle.
 *
 * <p>A state is the last six bits, the newest lowest. States j and j + 32 both lead to 2j and 2j +
 * 1, which is butterfly j.
 */
final class Trellis {
  static final int WIDTH = Simd.PAD;
  static final int STATES = 1 << ConvolutionalCode.MEMORY;
  static final int BUTTERFLIES = STATES / 2;

  /** Where the branch metric from state j to state 2j lies. The others are it or its negative. */
  static final int[] BRANCH = new int[BUTTERFLIES];

  static {
    Arrays.setAll(BRANCH, j -> ConvolutionalCode.pair(2 * j) * WIDTH);
  }

  private final int[] branches = new int[4 * WIDTH];
  private int[] metrics = new int[STATES * WIDTH];
  private int[] next = new int[STATES * WIDTH];

  /** Makes every state equally likely. */
  void reset() {
    Arrays.fill(metrics, 0);
  }

  /**
   * Takes two rows of soft bits from {@code at}, and writes two rows of decisions there: for the
   * even states and for the odd. Bit 31 − j is set if butterfly j's survivor came from j + 32.
   */
  void step(int[] soft, int[] decisions, int at) {
    if (Kernel.TRELLIS.takesVectors(WIDTH)) {
      for (int lane = 0; lane < WIDTH; ) {
        lane += VectorTrellis.step(soft, decisions, at, lane, BRANCH, branches, metrics, next);
      }
    } else {
      plainStep(soft, decisions, at);
    }
    int[] old = metrics;
    metrics = next;
    next = old;
  }

  /** Returns the likeliest state of a stretch. */
  int best(int lane) {
    int best = 0;
    for (int state = 1; state < STATES; state++) {
      if (metrics[state * WIDTH + lane] > metrics[best * WIDTH + lane]) {
        best = state;
      }
    }
    return best;
  }

  private void plainStep(int[] soft, int[] decisions, int at) {
    int[] from = metrics;
    int[] to = next;
    for (int lane = 0; lane < WIDTH; lane++) {
      int first = soft[at + lane];
      int second = soft[at + WIDTH + lane];
      branches[0] = first + second;
      branches[WIDTH] = first - second;
      branches[2 * WIDTH] = second - first;
      branches[3 * WIDTH] = -first - second;
      int even = 0;
      int odd = 0;
      for (int j = 0; j < BUTTERFLIES; j++) {
        int branch = branches[BRANCH[j]];
        int low = from[j * WIDTH + lane];
        int high = from[(j + BUTTERFLIES) * WIDTH + lane];
        to[2 * j * WIDTH + lane] = Math.max(low + branch, high - branch);
        to[(2 * j + 1) * WIDTH + lane] = Math.max(low - branch, high + branch);
        even = (even << 1) | ((low - high + 2 * branch) >>> 31);
        odd = (odd << 1) | ((low - high - 2 * branch) >>> 31);
      }
      decisions[at + lane] = even;
      decisions[at + WIDTH + lane] = odd;
    }
  }
}
