package dev.lockstep.calibration.message;

import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.dsp.Waveform;
import java.util.List;

/** One kind of message. As a waveform it runs free at the experiment's rate, with no frames. */
interface Content extends Waveform, AutoCloseable {
  /** Returns its settings, with all that a receiver needs to know filled in. */
  MessageSettings settings();

  double rms();

  double bandwidthHz();

  default double meanPower(long start, long count) {
    return rms() * rms();
  }

  /** Returns a number that differs between hosts whose messages differ, or 0 if it is not known. */
  default long fingerprint() {
    return 0;
  }

  /** Returns one transmitter's view of it, for a layout that pauses it. */
  default Playback play(RateChange rateChange) {
    return this::render;
  }

  default List<String> warnings() {
    return List.of();
  }

  @Override
  default void close() {}
}
