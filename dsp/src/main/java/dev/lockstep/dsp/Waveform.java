package dev.lockstep.dsp;

/**
 * An endless signal that can be read at any sample index, negative ones included. The same index
 * always gives the same sample, so nodes that start at different times agree on the signal.
 */
@FunctionalInterface
public interface Waveform {
  /** Writes samples {@code start} to {@code start + count - 1} to {@code out} at {@code offset}. */
  void render(long start, IqBuffer out, int offset, int count);
}
