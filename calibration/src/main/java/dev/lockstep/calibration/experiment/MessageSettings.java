package dev.lockstep.calibration.experiment;

import dev.lockstep.dsp.Psk;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import java.nio.file.Path;

/** What all transmitters send. */
public sealed interface MessageSettings {
  /**
   * An unmodulated carrier.
   *
   * @param frequencyHz its frequency at baseband
   */
  record Tone(double frequencyHz) implements MessageSettings {}

  /**
   * Random symbols, drawn from the experiment's seed, with root-raised-cosine pulses.
   *
   * @param modulation BPSK or QPSK
   * @param symbolRateHz symbols a second, at most half the sample rate
   * @param rolloff the excess bandwidth
   */
  record Symbols(Psk modulation, double symbolRateHz, double rolloff) implements MessageSettings {}

  /**
   * An IQ recording, resampled and repeated.
   *
   * @param path an absolute path
   * @param options the datatype, rate and channel, where the file does not say
   */
  record Recording(Path path, ReadOptions options) implements MessageSettings {}
}
