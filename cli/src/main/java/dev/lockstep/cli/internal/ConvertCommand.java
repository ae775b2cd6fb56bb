package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.internal.Conversion;
import dev.lockstep.sdrdriver.recording.internal.Edits;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "convert",
    description =
        "Rewrite a recording as another type, SigMF, WAV or NumPy; trim, shift or resample it.")
final class ConvertCommand extends Subcommand {
  private static final double MAX_GAIN_DB = 300;

  @Parameters(index = "0", paramLabel = "IN", description = "A recording; - is standard input.")
  private Path input = Path.of("-");

  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description =
          "Ends in .sigmf-meta, .sigmf, .wav, .npy or a type such as .cs8; - is standard output.")
  private Path output = Path.of("-");

  @Option(
      names = "--to",
      paramLabel = "TYPE",
      description = "The output's sample type. By default the extension's, or else the input's.")
  private @Nullable String to;

  @Option(
      names = "--shift",
      paramLabel = "FREQ",
      description = "Move the spectrum up by this much: -100k brings +100 kHz to the centre.")
  private @Nullable String shift;

  @Option(names = "--resample", paramLabel = "RATE", description = "The output's sample rate.")
  private @Nullable String resample;

  @Option(names = "--gain", paramLabel = "DB", description = "Change the level: -6dB.")
  private @Nullable String gain;

  @Mixin private RecordingOptions recording = new RecordingOptions();
  @Mixin private SpanOptions span = new SpanOptions();
  @Mixin private ForceOption force = new ForceOption();
  @Mixin private JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    boolean piped = OutputFile.isStandardOutput(output);
    if (piped && json.enabled()) {
      throw new BadInputException(
          "--json and the samples cannot share standard output; name a file");
    }
    String type = to;
    Datatype datatype =
        type == null ? null : RecordingOptions.named("--to", () -> Datatype.parse(type));
    try (FrameReader reader = recording.open(input)) {
      Conversion conversion = new Conversion(reader, output, datatype, edits(reader));
      Conversion.Result result;
      try (Progress progress = terminal.progress("Converting", conversion.length())) {
        result = conversion.run(force.enabled(), progress::update);
      }
      reader.warnings().forEach(terminal::warn);
      if (json.enabled()) {
        terminal.json(json(result, reader.warnings()));
      } else if (piped) {
        terminal.note(summary(result, "standard output"));
      } else {
        terminal.line("%s", summary(result, Terminal.oneLine(output.toString())));
      }
    }
  }

  private Edits edits(FrameReader reader) {
    double gainDb =
        Objects.requireNonNullElse(
            RecordingOptions.quantity("--gain", Quantity.DECIBELS, gain), 0.0);
    if (Math.abs(gainDb) > MAX_GAIN_DB) {
      throw new BadInputException("--gain is out of range; give -300 dB to 300 dB");
    }
    return new Edits(
        span.span(reader),
        recording.picksChannel(),
        Objects.requireNonNullElse(
            RecordingOptions.quantity("--shift", Quantity.FREQUENCY, shift), 0.0),
        RecordingOptions.quantity("--resample", Quantity.RATE, resample),
        Math.pow(10, gainDb / 20));
  }

  private static String summary(Conversion.Result result, String name) {
    Double rate = result.metadata().sampleRateHz();
    Double frequency = result.metadata().frequencyHz();
    return "Wrote "
        + name
        + ": "
        + result.samples()
        + " samples of "
        + result.datatype()
        + (result.channels() > 1 ? " in " + result.channels() + " channels" : "")
        + (rate == null ? "" : ", " + Quantity.RATE.format(rate))
        + (frequency == null ? "" : ", centred on " + Quantity.FREQUENCY.format(frequency));
  }

  private Map<String, @Nullable Object> json(Conversion.Result result, List<String> warnings) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("version", 1);
    fields.put("file", output);
    fields.put("datatype", result.datatype());
    fields.put("sample_rate", result.metadata().sampleRateHz());
    fields.put("center_frequency", result.metadata().frequencyHz());
    fields.put("channels", result.channels());
    fields.put("samples", result.samples());
    fields.put("clipped_values", result.clippedValues());
    fields.put("non_finite_samples", result.notFiniteSamples());
    fields.put("warnings", warnings);
    return fields;
  }
}
