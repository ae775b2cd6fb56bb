package dev.lockstep.calibration.receiver;

import dev.lockstep.flowgraph.StreamType;
import java.util.List;

/** Whom the controller wants found. It does not change once it is sent. */
public final class SearchOrder {
  /** The type of a stream of orders, one item a slot. */
  public static final StreamType<SearchOrder[]> STREAM = StreamType.objects(SearchOrder.class);

  /** Those that have been told to send their beacons. */
  final List<Integer> missing;

  /** Those whose pilots have just vanished, strongest first. */
  final List<Integer> slipped;

  /** Whether all that were in step vanished together, as when the receiver loses samples. */
  final boolean allSlipped;

  final boolean messageOn;
  final boolean clocksLocked;

  SearchOrder(
      List<Integer> missing,
      List<Integer> slipped,
      boolean allSlipped,
      boolean messageOn,
      boolean clocksLocked) {
    this.missing = missing;
    this.slipped = slipped;
    this.allSlipped = allSlipped;
    this.messageOn = messageOn;
    this.clocksLocked = clocksLocked;
  }

  /** Returns whether nobody is wanted. */
  public boolean isIdle() {
    return missing.isEmpty() && slipped.isEmpty();
  }
}
