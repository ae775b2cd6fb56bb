package dev.lockstep.calibration.message;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.RootNyquist;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import dev.lockstep.flowgraph.graphfile.Permissions;
import dev.lockstep.flowgraph.settings.Quantity;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A message that a user's graph makes. Its full scale is sent at {@link Message#PEAK}; only if its
 * first samples pass full scale is it scaled further down, since what follows cannot be known.
 */
final class GraphContent implements Content {
  /** The frame's pauses speed a message up by no more than this, as a rule. */
  private static final double SPEED_UP = 1.18;

  /** How much is looked at first, of a file and of a live source, and how long that may take. */
  private static final double SURVEY_SECONDS = 1;

  private static final double LIVE_SURVEY_SECONDS = 0.1;
  private static final double SURVEY_PATIENCE_SECONDS = 5;

  /**
   * Rounding may lift a signal of magnitude 1 this far, which {@link Message#PEAK} has room for.
   */
  private static final double FULL_SCALE = 1.05;

  /** The peaks of a noise-like signal go on rising by about this much after its first second. */
  private static final double HEADROOM = 1.2;

  private static final List<String> LIVE_TYPES = List.of("zmq_source", "radio_source");

  private final MessageSettings.Graph settings;
  private final double streamRateHz;
  private final GraphFeed feed;
  private final Consumer<String> listener;
  private final List<String> warnings = new ArrayList<>();
  private final double gain;
  private final double rms;
  private final long fingerprint;
  private @Nullable Waveform free;
  private @Nullable Waveform framed;

  GraphContent(Experiment experiment, MessageSettings.Graph given, Permissions permissions) {
    streamRateHz = experiment.sampleRateHz();
    listener = permissions.warnings();
    GraphFile file = GraphFile.load(given.path(), List.of());
    boolean live = liveSource(file).isPresent();
    Permissions noting = new Permissions(permissions.force(), permissions.transmit(), this::warn);
    feed = new GraphFeed(file, given.path(), noting, live, experiment.isSimulated());
    try {
      settings = withRate(given, feed.rateHz());
      IqBuffer first =
          feed.start(live ? LIVE_SURVEY_SECONDS : SURVEY_SECONDS, SURVEY_PATIENCE_SECONDS);
      double peak = limit(first, 0, first.length(), Float.MAX_VALUE);
      gain = Message.PEAK / (peak > FULL_SCALE ? HEADROOM * peak : 1);
      double measured = gain * Math.sqrt(Samples.energy(first, 0, first.length()) / first.length());
      rms = measured > 1e-6 ? measured : Message.NOMINAL_RMS;
      fingerprint = fingerprint(first);
    } catch (RuntimeException e) {
      feed.close();
      throw e;
    }
  }

  /** Describes the message for a receiver. The graph is built only if its rate is not stated. */
  static Description describe(MessageSettings.Graph given) {
    MessageSettings.Graph settings = given;
    if (given.rateHz().isEmpty()) {
      GraphFile file = GraphFile.load(given.path(), List.of());
      try (GraphFeed unstarted =
          new GraphFeed(
              file, given.path(), new Permissions(true, false, line -> {}), true, false)) {
        settings = withRate(given, unstarted.rateHz());
      }
    }
    return new Description(settings, Message.NOMINAL_RMS, bandwidthHz(settings));
  }

  /** Returns the name of a source that would give each host other samples, if there is one. */
  static Optional<String> liveSource(GraphFile file) {
    return file.sources().stream()
        .filter(
            source ->
                LIVE_TYPES.contains(source.type())
                    || source.path().filter(GraphContent::isStream).isPresent())
        .map(source -> source.name() + " (" + source.type() + ")")
        .findFirst();
  }

  static boolean isStream(Path path) {
    return path.toString().equals("-")
        || path.startsWith("/dev")
        || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
  }

  private static MessageSettings.Graph withRate(MessageSettings.Graph given, double rateHz) {
    if (Math.abs(given.rateHz().orElse(rateHz) / rateHz - 1) > 1e-9) {
      throw new BadInputException(
          "message.rate is %s, but %s gives %s; correct it, or set it to auto"
              .formatted(
                  Quantity.RATE.format(given.rateHz().orElseThrow()),
                  given.path(),
                  Quantity.RATE.format(rateHz)));
    }
    return new MessageSettings.Graph(
        given.path(), OptionalDouble.of(given.rateHz().orElse(rateHz)));
  }

  private static double bandwidthHz(MessageSettings.Graph settings) {
    return settings.rateHz().orElseThrow() * RootNyquist.BANDWIDTH * SPEED_UP;
  }

  /** Each bit is the sign of a random sum of the samples, so rounding changes none. */
  private static long fingerprint(IqBuffer samples) {
    double[] sums = new double[Long.SIZE];
    SplittableRandom weights = new SplittableRandom(0);
    for (int n = 0; n < samples.length(); n++) {
      sums[n % sums.length] +=
          (weights.nextDouble() - 0.5) * samples.i()[n]
              + (weights.nextDouble() - 0.5) * samples.q()[n];
    }
    long bits = 0;
    for (double sum : sums) {
      bits = bits << 1 | (sum > 0 ? 1 : 0);
    }
    return bits + samples.length() + 1;
  }

  /** Zeroes what is not finite, brings the rest within a magnitude, and returns the peak it had. */
  private static double limit(IqBuffer samples, int offset, int count, float most) {
    double peakPower = 0;
    for (int n = offset; n < offset + count; n++) {
      double power =
          (double) samples.i()[n] * samples.i()[n] + (double) samples.q()[n] * samples.q()[n];
      if (!Double.isFinite(power)) {
        samples.clear(n, 1);
      } else {
        peakPower = Math.max(peakPower, power);
        if (power > (double) most * most) {
          Samples.scale(samples, n, most / Math.sqrt(power), 0, samples, n, 1);
        }
      }
    }
    return Math.sqrt(peakPower);
  }

  private void renderOwn(long start, IqBuffer out, int offset, int count) {
    feed.render(start, out, offset, count);
    Samples.scale(out, offset, gain, 0, out, offset, count);
    // The radio clips I and Q each at 1, so only beyond this is every phase of a sample cut.
    if (limit(out, offset, count, (float) Math.sqrt(2)) > FULL_SCALE) {
      warn(
          settings.path()
              + " passes full scale, so its peaks are clipped; put a gain block before its output");
    }
  }

  private void warn(String text) {
    synchronized (warnings) {
      if (warnings.contains(text)) {
        return;
      }
      warnings.add(text);
    }
    listener.accept(text);
  }

  @Override
  public MessageSettings settings() {
    return settings;
  }

  @Override
  public synchronized void render(long start, IqBuffer out, int offset, int count) {
    if (free == null) {
      free = Waveforms.resampled(this::renderOwn, feed.rateHz(), streamRateHz);
    }
    free.render(start, out, offset, count);
  }

  @Override
  public double rms() {
    return rms;
  }

  @Override
  public double bandwidthHz() {
    return bandwidthHz(settings);
  }

  @Override
  public long fingerprint() {
    return fingerprint;
  }

  @Override
  public synchronized Playback play(RateChange rateChange) {
    if (framed == null) {
      framed = new BlockCache(rateChange.raised(this::renderOwn));
    }
    Waveform shared = framed;
    return new Playback() {
      @Override
      public void render(long start, IqBuffer out, int offset, int count) {
        shared.render(start, out, offset, count);
      }

      @Override
      public long length() {
        return feed.length();
      }
    };
  }

  @Override
  public List<String> warnings() {
    synchronized (warnings) {
      return List.copyOf(warnings);
    }
  }

  @Override
  public void close() {
    feed.close();
  }
}
