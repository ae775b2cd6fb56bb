package dev.lockstep.calibration.node;

import dev.lockstep.calibration.receiver.SlotReport;
import dev.lockstep.dsp.IqBuffer;
import java.util.List;

/**
 * Watches a receiver node. Calls come on the node's thread and delay its feedback, so they must be
 * quick. Buffers are valid only during the call, and must not be changed.
 */
public interface ReceiverObserver {
  /** Takes every sample as the radio gave it, a slot at a time. */
  default void samples(IqBuffer samples, int offset, int count) {}

  /** Takes all that the controller made of a slot. By default it calls the three methods below. */
  default void report(SlotReport report, IqBuffer baseband) {
    report.events().forEach(this::event);
    if (!report.health().isEmpty()) {
      health(report.health());
    }
    slot(report.reading(), baseband);
  }

  /** Takes a slot's result, and the whole slot at baseband. */
  default void slot(SlotReading reading, IqBuffer baseband) {}

  /** Takes the state of every transmitter, once a frame. */
  default void health(List<TransmitterHealth> transmitters) {}

  /** Takes an event. */
  default void event(Event event) {}
}
