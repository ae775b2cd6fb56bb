package dev.lockstep.calibration.experiment;

import dev.lockstep.dsp.Psk;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import java.nio.file.Path;
import java.util.OptionalDouble;

/** What all transmitters send. */
public sealed interface MessageSettings {
  /** Returns whether it is the user's own, which waits for the beam, and not a test signal. */
  default boolean isUsers() {
    return !(this instanceof Tone || this instanceof Symbols);
  }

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
   * An IQ recording, resampled.
   *
   * @param path an absolute path
   * @param options the datatype, rate and channel, where the file does not say
   */
  record Recording(Path path, ReadOptions options) implements MessageSettings {}

  /**
   * Whatever a flowgraph makes.
   *
   * @param path the absolute path of a graph file with one {@code output} block
   * @param rateHz that output's sample rate, or empty to ask the graph
   */
  record Graph(Path path, OptionalDouble rateHz) implements MessageSettings {}

  /**
   * The bytes of a file, in packets.
   *
   * @param path an absolute path, or {@code -} for standard input
   * @param symbolRateHz QPSK symbols a second, at most half the sample rate
   * @param rolloff the excess bandwidth
   */
  record Data(Path path, double symbolRateHz, double rolloff) implements MessageSettings {}
}
