package dev.lockstep.sdrdriver.recording.internal;

import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.StreamType.REAL;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Block;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.graphfile.Arguments;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.FileSource;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.Recordings;
import dev.lockstep.sdrdriver.recording.WriteOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** Declares {@code file_source} and {@code file_sink}. */
public final class FileBlocks implements BlockProvider {
  private static final Parameter<Path> PATH =
      Parameter.of(
          "path",
          "path, or - for a pipe",
          setting -> setting.text().equals("-") ? Path.of("-") : setting.path(),
          "A recording: headerless, SigMF, WAV, NumPy and others.");
  private static final Parameter<Datatype> FORMAT =
      Parameter.of(
              "format",
              "cs8, cu8, cs16, cf32, f32, s16, …",
              setting -> Datatype.parse(setting.text()),
              "The sample type, if not the one that the file or its name gives.")
          .optional();
  private static final Parameter<Double> SAMPLE_RATE =
      Parameter.positive("sample_rate", Quantity.RATE, "The sample rate, if not the file's own.")
          .optional();
  private static final Parameter<Double> FREQUENCY =
      Parameter.quantity(
              "frequency", Quantity.FREQUENCY, "The centre frequency, if not the one known.")
          .optional();
  private static final Parameter<Long> CHANNEL =
      Parameter.whole("channel", 0, Limits.MAX_CHANNELS - 1, "The channel to read.").or("0");
  private static final Parameter<String> RECORDING =
      Parameter.text("recording", "The recording to read from an archive or MAT-file.").optional();
  private static final Parameter<Boolean> REPEAT =
      Parameter.flag("repeat", "Whether to start again at the end.").or("false");
  private static final Parameter<String> DESCRIPTION =
      Parameter.text("description", "Kept in SigMF and WAV.").optional();

  /** For {@code ServiceLoader}. */
  public FileBlocks() {}

  @Override
  public String title() {
    return "Recordings";
  }

  @Override
  public List<BlockType> blockTypes() {
    return List.of(
        BlockType.named("file_source", "Plays a recording. The stream is real if its samples are.")
            .output("out", COMPLEX, REAL)
            .parameters(PATH, FORMAT, SAMPLE_RATE, FREQUENCY, CHANNEL, RECORDING, REPEAT)
            .factory(FileBlocks::source),
        BlockType.named(
                "file_sink",
                "Records a stream in the format that the extension names. A real stream in WAV is"
                    + " 16-bit mono audio.")
            .input("in", COMPLEX, REAL)
            .parameters(PATH, FORMAT, FREQUENCY, DESCRIPTION)
            .factory(FileBlocks::sink));
  }

  /** Turns the reader's advice for the command line, such as {@code --rate}, into settings. */
  public static String asSettings(String advice) {
    return advice
        .replaceAll("(?<= )--rate\\b", "--sample_rate")
        .replaceAll("(?<= )--to\\b", "--format")
        .replaceAll("(?<= )--format (c[suf]\\d+)", "'format: $1'")
        .replaceAll("(?<= )--(format|sample_rate|frequency|recording)\\b", "'$1'");
  }

  private static Block source(Arguments arguments) {
    Path path = arguments.get(PATH);
    ReadOptions options =
        new ReadOptions(
            arguments.find(FORMAT).orElse(null),
            arguments.find(SAMPLE_RATE).orElse(null),
            arguments.find(FREQUENCY).orElse(null),
            arguments.get(CHANNEL).intValue(),
            arguments.find(RECORDING).orElse(null));
    FileSource<?> source =
        isComplex(path, options)
            ? Recordings.source(path, options)
            : Recordings.realSource(path, options);
    source.onWarning(warning -> arguments.warn(asSettings(warning)));
    return arguments.get(REPEAT) ? source.repeat() : source;
  }

  /** A pipe can be opened only once, so it is complex unless its format or name says not. */
  private static boolean isComplex(Path path, ReadOptions options) {
    if (OutputFile.isDevice(path)) {
      Datatype given = options.datatype();
      Datatype type = given == null ? DatatypeNames.find(FileNames.extension(path)) : given;
      return type == null || type.complex();
    }
    try (FrameReader reader = advising(() -> FrameReader.open(path, options))) {
      return reader.datatype().complex();
    }
  }

  private static Block sink(Arguments arguments) {
    Metadata tuned =
        arguments.find(FREQUENCY).map(Metadata.NONE::withFrequency).orElse(Metadata.NONE);
    WriteOptions options =
        WriteOptions.of(arguments.find(DESCRIPTION).map(tuned::withDescription).orElse(tuned))
            .withDatatype(arguments.find(FORMAT).orElse(null))
            .withForce(arguments.force());
    StreamType<?> type = arguments.inputType();
    if (!type.equals(COMPLEX) && !type.equals(REAL)) {
      throw new BadInputException(
          "a recording holds complex or real samples, not a "
              + type
              + " stream; put unpack or byte_to_real before it");
    }
    return advising(() -> new FileSink<>(type, arguments.get(PATH), options, arguments::warn));
  }

  private static <T> T advising(Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException e) {
      throw new BadInputException(asSettings(String.valueOf(e.getMessage())), e);
    }
  }
}
