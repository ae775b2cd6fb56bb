package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.flowgraph.StreamType;

/**
 * What has come up the feedback link from one transmitter.
 *
 * @param status what it knows of itself
 * @param messageSamples the length of the user's message at its own rate, or -1 if not yet known
 */
public record Uplink(TransmitterStatus status, long messageSamples) {
  /** The type of a stream of these. */
  public static final StreamType<Uplink[]> STREAM = StreamType.objects(Uplink.class);
}
