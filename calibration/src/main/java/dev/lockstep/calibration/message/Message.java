package dev.lockstep.calibration.message;

import dev.lockstep.calibration.data.DataFormat;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.RootNyquist;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import dev.lockstep.flowgraph.graphfile.Permissions;
import dev.lockstep.flowgraph.settings.Quantity;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An experiment's message. As a waveform it is m[n] at baseband and at the experiment's sample
 * rate, with no frames; a tone, symbols and a recording are endless in both directions, and at a
 * level that no fractional delay or rotation can make clip. A transmitter reads it through {@link
 * #play}.
 *
 * <p>Share one message between all nodes of a process: it is thread-safe, and samples that several
 * of them read are rendered once.
 */
public final class Message implements Waveform, AutoCloseable {
  /** The magnitude of the highest peak, of full scale. The rest is room for interpolation. */
  public static final double PEAK = 0.9;

  /** The RMS level assumed of a message that cannot be measured: about that of shaped QPSK. */
  public static final double NOMINAL_RMS = 0.5;

  private final Experiment experiment;
  private final Content content;
  private float @Nullable [][] filterRows;

  private Message(Experiment experiment, Content content) {
    this.experiment = experiment;
    this.content = content;
  }

  /** Makes the message. A recording is read through once, to measure it. */
  public static Message of(Experiment experiment) {
    return of(experiment, share -> {});
  }

  /** Makes the message, and tells {@code progress} what share of a recording has been measured. */
  public static Message of(Experiment experiment, DoubleConsumer progress) {
    return of(experiment, progress, Permissions.NONE);
  }

  /** Does the same, and gives a source graph those permissions. That graph starts at once. */
  public static Message of(
      Experiment experiment, DoubleConsumer progress, Permissions permissions) {
    MessageSettings settings = experiment.message();
    double rateHz = experiment.sampleRateHz();
    Content content;
    if (settings instanceof MessageSettings.Tone tone) {
      content = TestSignal.tone(tone, rateHz);
    } else if (settings instanceof MessageSettings.Symbols psk) {
      content = TestSignal.symbols(psk, rateHz, experiment.seed());
    } else if (settings instanceof MessageSettings.Graph graph) {
      content = new GraphContent(experiment, graph, permissions);
    } else if (settings instanceof MessageSettings.Data data) {
      content = new DataContent(data, rateHz);
    } else {
      content = new RecordingContent(experiment, (MessageSettings.Recording) settings, progress);
    }
    return new Message(experiment, content);
  }

  /**
   * Makes what a receiver needs of the message, which is its rate and its band. No file is opened
   * if the experiment states them, as a run's own does. The result may have no samples.
   */
  public static Message forReceiver(Experiment experiment, DoubleConsumer progress) {
    MessageSettings settings = experiment.message();
    if (settings instanceof MessageSettings.Data data) {
      DataFormat format = DataContent.format(data, experiment.sampleRateHz());
      return new Message(experiment, new Description(data, format.rms(), format.bandwidthHz()));
    }
    if (settings instanceof MessageSettings.Graph graph) {
      return new Message(experiment, GraphContent.describe(graph));
    }
    if (settings instanceof MessageSettings.Recording recording && experiment.version() > 1) {
      OptionalDouble bandwidthHz = experiment.recordingBandwidthHz();
      if (bandwidthHz.isPresent() && recording.options().sampleRateHz() != null) {
        return new Message(
            experiment, new Description(recording, NOMINAL_RMS, bandwidthHz.getAsDouble()));
      }
    }
    return of(experiment, progress);
  }

  /** Refuses a message that would not give every host that opens it the same samples. */
  public static void requireRepeatable(MessageSettings settings) {
    Optional<String> source = Optional.empty();
    if (settings instanceof MessageSettings.Graph graph && Files.exists(graph.path())) {
      source = GraphContent.liveSource(GraphFile.load(graph.path(), List.of()));
    } else if (settings instanceof MessageSettings.Data data
        && GraphContent.isStream(data.path())) {
      source = Optional.of("a pipe");
    }
    if (source.isPresent()) {
      throw new BadInputException(
          "the message comes from "
              + source.get()
              + ", which cannot give every transmitter the same samples;"
              + " save it to a file first, or use 'lockstep run' on one host");
    }
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    content.render(start, out, offset, count);
  }

  /** Returns one transmitter's view of the message. Give every transmitter the same layout. */
  public Playback play(FrameLayout layout) {
    return layout.version() == 1 ? content::render : content.play(rateChange(layout));
  }

  /**
   * Returns how the message is brought to the frame's rate. A graph's may be live, so it is sped up
   * to make up for the frame's pauses. Any other is only paused.
   */
  public RateChange rateChange(FrameLayout layout) {
    double rateHz = experiment.sampleRateHz();
    if (settings() instanceof MessageSettings.Graph graph) {
      double ownHz = graph.rateHz().orElseThrow();
      double streamHz = rateHz * layout.messageShare();
      if (ownHz > streamHz / RootNyquist.MIN_FACTOR || ownHz < streamHz / RootNyquist.MAX_FACTOR) {
        throw new BadInputException(
            String.format(
                Locale.ROOT,
                "%s gives %s, but this band carries %.0f to %.0f S/s; resample it in the graph, or change sample_rate",
                graph.path(),
                Quantity.RATE.format(ownHz),
                Math.ceil(streamHz / RootNyquist.MAX_FACTOR),
                Math.floor(streamHz / RootNyquist.MIN_FACTOR)));
      }
      return RateChange.between(ownHz, streamHz);
    }
    Double ownHz =
        settings() instanceof MessageSettings.Recording recording
            ? recording.options().sampleRateHz()
            : null;
    return ownHz == null ? RateChange.none(rateHz) : RateChange.between(ownHz, rateHz);
  }

  /** Returns the message's settings, with all that a receiver needs to know filled in. */
  public MessageSettings settings() {
    return content.settings();
  }

  /** Returns the RMS level, of full scale, leaving out the times when a recording is silent. */
  public double rms() {
    return content.rms();
  }

  /** Returns the width of the band around 0 Hz that holds the message: 99% of a recording. */
  public double bandwidthHz() {
    return content.bandwidthHz();
  }

  /**
   * Returns about the mean |m|² of {@code count} samples, at once and without rendering them. For
   * all but a recording it is always the square of {@link #rms}.
   */
  public double meanPower(long start, long count) {
    return content.meanPower(start, count);
  }

  /** Returns a new meter if the message is random symbols. */
  public synchronized Optional<DemodulationMeter> newMeter() {
    if (!(experiment.message() instanceof MessageSettings.Symbols psk)) {
      return Optional.empty();
    }
    double rateHz = experiment.sampleRateHz();
    filterRows = filterRows == null ? MatchedFilter.rows(psk, rateHz) : filterRows;
    return Optional.of(new DemodulationMeter(psk, rateHz, experiment.seed(), filterRows));
  }

  /**
   * Returns a checksum of a user's message, whatever its path: of all of a recording or a file, or
   * of a graph's first second. It is 0 for a test signal, and for a receiver that has no copy.
   */
  public long recordingChecksum() {
    return content.fingerprint();
  }

  /** Returns what the user should be told about the message so far, a line each. */
  public List<String> warnings() {
    return content.warnings();
  }

  /** Closes its file, or ends its graph. */
  @Override
  public void close() {
    content.close();
  }
}
