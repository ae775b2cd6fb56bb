package dev.lockstep.calibration.transmitter;

import dev.lockstep.flowgraph.StreamType;

/**
 * A radio's call for samples.
 *
 * @param limit how many samples it takes in all, counted from the first
 * @param missed how many of those have had their time, and will be dropped
 * @param shortfalls how often it has run out of them
 */
public record Demand(long limit, long missed, long shortfalls) {
  /** The type of a stream of demands. */
  public static final StreamType<Demand[]> STREAM = StreamType.objects(Demand.class);
}
