package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.ClockReading;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.receiver.SlotReport;
import dev.lockstep.dsp.IqBuffer;
import java.util.List;

/**
 * Watches a run. Calls come on the thread that runs it. On simulated air they may take their time;
 * with radios they delay the feedback, so they must be quick. Buffers are valid only during a call.
 */
public interface LoopObserver {
  /** Watches nothing. */
  LoopObserver NONE = new LoopObserver() {};

  /** Takes every sample as the radio gave it, a slot at a time. */
  default void samples(IqBuffer samples, int offset, int count) {}

  /** Takes a slot's result and the gain of the phases sent in it, which is NaN unless simulated. */
  default void slot(SlotReading reading, double trueGain) {}

  /** Takes all that the controller made of a slot, just before {@link #slot}. */
  default void report(SlotReport report) {}

  /** Takes a whole slot with the signal at 0 Hz, just before its {@link #report}. */
  default void baseband(long slot, IqBuffer samples) {}

  /** Hears, once, that the transmitters are in step or the missing ones were waited for enough. */
  default void calibrated() {}

  /** Takes what a transmitter made of one of its pilots. Only calibration alone reports these. */
  default void clock(ClockReading reading) {}

  /**
   * Takes the receiver's gain, and how often it has lost samples. Only calibration alone reports
   * these.
   */
  default void receiver(double gainDb, long shortfalls) {}

  /** Takes the state of every transmitter, once a frame. */
  default void health(List<TransmitterHealth> transmitters) {}

  /** Takes one slot's demodulated symbols, ideally of magnitude 1, some ten times a second. */
  default void symbols(Stage stage, IqBuffer points) {}

  /** Hears that the receiver has fallen behind its radio, or caught up. Until then, do less. */
  default void behind(boolean behind) {}

  /** Takes an event. */
  default void event(Event event) {}
}
