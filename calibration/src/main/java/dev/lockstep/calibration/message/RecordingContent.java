package dev.lockstep.calibration.message;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.internal.Causes;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A recording, scaled by its highest peak. It is sent once if the run ends with it, or else
 * repeated.
 */
final class RecordingContent implements Content {

  private final MessageSettings.Recording settings;
  private final double rateHz;
  private final boolean once;
  private final PagedRecording file;
  private final Levels levels;
  private final double gain;
  private final double bandwidthHz;
  private final Waveform free;
  private @Nullable Waveform framed;

  RecordingContent(
      Experiment experiment, MessageSettings.Recording given, DoubleConsumer progress) {
    rateHz = experiment.sampleRateHz();
    once = experiment.endsWithMessage();
    file = PagedRecording.open(given);
    try {
      levels = RecordingSurvey.measure(file, rateHz, progress);
      file.prepareStart();
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
    gain = Message.PEAK / levels.peak();
    free = new BlockCache(Waveforms.scaled(Waveforms.resampled(file, file.rateHz(), rateHz), gain));
    bandwidthHz =
        experiment
            .recordingBandwidthHz()
            .orElse(
                experiment.version() == 1 ? levels.bandwidthHz() : Math.ceil(levels.bandwidthHz()));
    settings =
        experiment.version() == 1
            ? given
            : new MessageSettings.Recording(
                given.path(), given.options().withSampleRate(file.rateHz()));
  }

  @Override
  public MessageSettings settings() {
    return settings;
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    free.render(start, out, offset, count);
  }

  @Override
  public double rms() {
    return levels.activeRms() * Message.PEAK / levels.peak();
  }

  @Override
  public double bandwidthHz() {
    return bandwidthHz;
  }

  @Override
  public double meanPower(long start, long count) {
    return gain * gain * levels.envelope().meanPower(start, Math.max(1, count));
  }

  @Override
  public long fingerprint() {
    return file.checksum();
  }

  @Override
  public synchronized Playback play(RateChange rateChange) {
    if (framed == null) {
      framed = new BlockCache(Waveforms.scaled(rateChange.raised(this::renderOwn), gain));
    }
    Waveform shared = framed;
    return new Playback() {
      @Override
      public void render(long start, IqBuffer out, int offset, int count) {
        shared.render(start, out, offset, count);
      }

      @Override
      public long length() {
        return once ? file.length() : -1;
      }
    };
  }

  private void renderOwn(long start, IqBuffer out, int offset, int count) {
    long from = Math.max(0, start);
    long to = Math.min(start + count, once ? file.length() : Long.MAX_VALUE);
    out.clear(offset, count);
    if (from < to) {
      file.render(from, out, offset + (int) (from - start), (int) (to - from));
    }
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(file.warnings(rateHz));
    if (rms() < Causes.FAINT_RMS) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "%s has a peak %.0f dB above its usual level, so most of it is sent very faintly; cut that peak out",
              file,
              20 * Math.log10(Message.PEAK / rms())));
    }
    return warnings;
  }

  @Override
  public void close() {
    file.close();
  }
}
