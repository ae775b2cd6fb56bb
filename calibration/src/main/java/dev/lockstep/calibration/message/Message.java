package dev.lockstep.calibration.message;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.experiment.MessageSettings.Recording;
import dev.lockstep.calibration.experiment.MessageSettings.Symbols;
import dev.lockstep.calibration.experiment.MessageSettings.Tone;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An experiment's message m[n], at baseband and at the experiment's sample rate, endless in both
 * directions. Its level is set so that no fractional delay or rotation of it can clip.
 *
 * <p>Share one message between all nodes of a process: it is thread-safe, and samples that several
 * of them read are rendered once.
 */
public final class Message implements Waveform, AutoCloseable {
  /** The magnitude of the highest peak, of full scale. The rest is room for interpolation. */
  public static final double PEAK = 0.9;

  private final Experiment experiment;
  private final BlockCache samples;
  private final Levels levels;
  private final @Nullable PagedRecording file;

  private Message(
      Experiment experiment, Waveform raw, Levels levels, @Nullable PagedRecording file) {
    this.experiment = experiment;
    this.samples = new BlockCache(Waveforms.scaled(raw, PEAK / levels.peak()));
    this.levels = levels;
    this.file = file;
  }

  /** Makes the message. A recording is read through once, to measure it. */
  public static Message of(Experiment experiment) {
    return of(experiment, share -> {});
  }

  /** Makes the message, and tells {@code progress} what share of a recording has been measured. */
  public static Message of(Experiment experiment, DoubleConsumer progress) {
    MessageSettings settings = experiment.message();
    double rateHz = experiment.sampleRateHz();
    if (settings instanceof Tone tone) {
      Levels levels = new Levels(1, 1, 2 * Math.abs(tone.frequencyHz()), null);
      return new Message(experiment, Waveforms.tone(tone.frequencyHz() / rateHz), levels, null);
    }
    if (settings instanceof Symbols psk) {
      Waveform symbols = psk.modulation().symbols(experiment.seed());
      Waveform shaped = Waveforms.shaped(symbols, rateHz / psk.symbolRateHz(), psk.rolloff());
      double bandwidthHz = psk.symbolRateHz() * (1 + psk.rolloff());
      Levels levels = new Levels(Waveforms.shapedPeak(psk.rolloff()), 1, bandwidthHz, null);
      return new Message(experiment, shaped, levels, null);
    }
    PagedRecording file = PagedRecording.open((Recording) settings);
    try {
      Levels levels = RecordingSurvey.measure(file, rateHz, progress);
      file.prepareStart();
      return new Message(
          experiment, Waveforms.resampled(file, file.rateHz(), rateHz), levels, file);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    samples.render(start, out, offset, count);
  }

  /** Returns the RMS level, of full scale, leaving out the times when the message is silent. */
  public double rms() {
    return levels.activeRms() * PEAK / levels.peak();
  }

  /** Returns the width of the band around 0 Hz that holds the message: 99% of a recording. */
  public double bandwidthHz() {
    return levels.bandwidthHz();
  }

  /**
   * Returns about the mean |m|² of {@code count} samples, at once and without rendering them. For a
   * tone and for symbols it is always the square of {@link #rms}.
   */
  public double meanPower(long start, long count) {
    Envelope envelope = levels.envelope();
    if (envelope == null) {
      return rms() * rms();
    }
    double gain = PEAK / levels.peak();
    return gain * gain * envelope.meanPower(start, Math.max(1, count));
  }

  /** Returns a new meter if the message carries bits. */
  public Optional<DemodulationMeter> newMeter() {
    return experiment.message() instanceof Symbols psk
        ? Optional.of(new DemodulationMeter(psk, experiment.sampleRateHz(), experiment.seed()))
        : Optional.empty();
  }

  /** Returns a checksum of a recording's samples and rate, whatever its path; otherwise 0. */
  public long recordingChecksum() {
    return file == null ? 0 : file.checksum();
  }

  /** Returns what the user should be told about a recording, a line each. */
  public List<String> warnings() {
    return file == null ? List.of() : file.warnings(experiment.sampleRateHz());
  }

  /** Closes a recording's file. */
  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
  }
}
