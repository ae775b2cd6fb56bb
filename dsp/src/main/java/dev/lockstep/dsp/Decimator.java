package dev.lockstep.dsp;

/**
 * A decimating filter on one plane, with no memory of its own: y[n] = Σ taps[k]·x[n·D + lead + k].
 * The taps come in the order in which they meet the input, oldest sample first.
 */
sealed interface Decimator permits Polyphase, LaneFilter {
  /** Returns the faster kind for these taps. The choice does not depend on the processor. */
  static Decimator of(float[] taps, int decimation, int maxOutputs) {
    return LaneFilter.suits(taps.length, decimation)
        ? new LaneFilter(taps, decimation, maxOutputs)
        : new Polyphase(taps, decimation, maxOutputs);
  }

  /** Returns how many samples before the first tap are read, and multiplied by zero. */
  int lead();

  /** Returns how far the input array must reach past its offset, padding included. */
  int capacity();

  void apply(float[] x, int xOffset, float[] y, int yOffset, int count);
}
