package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import dev.lockstep.sdrdriver.recording.internal.Span;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that pick a stretch of a recording, as a mixin. */
final class SpanOptions {
  private static final Pattern IN_SAMPLES = Pattern.compile("(?i)(.*?)\\s*samples?\\s*");
  private static final long MAX_SAMPLES = 1L << 60;

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description = "Where to start: 1.5s, 20ms or 4096samples. A bare number is seconds.")
  private @Nullable String start;

  @Option(names = "--duration", paramLabel = "TIME", description = "How much to take from there.")
  private @Nullable String duration;

  Span span(FrameReader reader) {
    return new Span(
        start == null ? 0 : samples("--start", start, 0, reader),
        duration == null ? Long.MAX_VALUE : samples("--duration", duration, 1, reader));
  }

  /** Reads a time, or a number of samples, as at least {@code least} samples. */
  static long samples(String option, String text, long least, FrameReader reader) {
    Matcher count = IN_SAMPLES.matcher(text);
    long samples;
    if (count.matches()) {
      samples = RecordingOptions.named(option, () -> Quantity.COUNT.parseWhole(count.group(1)));
    } else {
      double seconds = RecordingOptions.named(option, () -> Quantity.TIME.parse(text));
      double rate = seconds > 0 ? reader.requireRate(option + " in seconds") : 1;
      samples = seconds < 0 ? -1 : Math.round(seconds * rate);
    }
    if (samples < least) {
      throw new BadInputException(
          option
              + ": '"
              + text
              + "' is too small; give "
              + (least == 0 ? "0" : "one sample")
              + " or more");
    }
    return Math.min(samples, MAX_SAMPLES);
  }
}
