package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.flowgraph.StreamType;
import java.util.Map;

/**
 * Whom the search found in one slot.
 *
 * @param sightings a {@code Found} or a {@code Slipped} by each transmitter's index
 */
public record Findings(Map<Integer, Sighting> sightings) {
  /** The type of a stream of findings, one item a slot. */
  public static final StreamType<Findings[]> STREAM = StreamType.objects(Findings.class);

  static final Findings NONE = new Findings(Map.of());
}
