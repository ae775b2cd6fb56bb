package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a recording does not, as a mixin. */
final class RecordingOptions {
  @Option(
      names = "--format",
      paramLabel = "TYPE",
      description = "The input's sample type: cu8, cs8, cs16, cf32, f32, ci16_be and so on.")
  private @Nullable String format;

  @Option(names = "--rate", paramLabel = "RATE", description = "The input's sample rate: 2.4M.")
  private @Nullable String rate;

  @Option(
      names = "--frequency",
      paramLabel = "FREQ",
      description = "The input's centre frequency: 433.92M.")
  private @Nullable String frequency;

  @Option(
      names = "--channel",
      paramLabel = "N",
      description = "Which of several channels to read, from 0.")
  private @Nullable Integer channel;

  @Option(
      names = "--recording",
      paramLabel = "NAME",
      description = "Which recording of a SigMF archive, or array of a MAT-file, to read.")
  private @Nullable String recording;

  FrameReader open(Path path) {
    String type = format;
    ReadOptions options =
        new ReadOptions(
            type == null ? null : named("--format", () -> Datatype.parse(type)),
            quantity("--rate", Quantity.RATE, rate),
            quantity("--frequency", Quantity.FREQUENCY, frequency),
            channel == null ? 0 : channel,
            recording);
    return FrameReader.open(path, options);
  }

  /** Sets an option whose value is kept as text, and returns false if it is no such option. */
  boolean setText(String option, String value) {
    switch (option) {
      case "--format" -> format = value;
      case "--rate" -> rate = value;
      case "--frequency" -> frequency = value;
      default -> {
        return false;
      }
    }
    return true;
  }

  boolean picksChannel() {
    return channel != null;
  }

  /** Reads an option's number and unit, if it was given. */
  static @Nullable Double quantity(String option, Quantity quantity, @Nullable String text) {
    return text == null ? null : named(option, () -> quantity.parse(text));
  }

  /** Puts the option's name before any complaint about its value. */
  static <T> T named(String option, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (BadInputException e) {
      throw new BadInputException(option + ": " + e.getMessage(), e);
    }
  }
}
