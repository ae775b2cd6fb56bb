package dev.lockstep.calibration.blocks;

import dev.lockstep.flowgraph.StreamType;

/**
 * What the receiver broadcasts about one slot.
 *
 * @param slot the slot that was measured, from 0
 * @param payload the algorithm's answer; in the one-bit rule, 1 for "stronger than ever before"
 */
public record Answer(long slot, long payload) {
  /** The type of a stream of answers. */
  public static final StreamType<Answer[]> STREAM = StreamType.objects(Answer.class);
}
