package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.TransmitterSettings;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.TransmitterNode;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.blocks.Head;
import dev.lockstep.flowgraph.blocks.Lambdas;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.flowgraph.settings.Spelling;
import dev.lockstep.flowgraph.settings.TypedText;
import dev.lockstep.sdrdriver.internal.files.OutputFolder;
import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.RecordingWriter;
import dev.lockstep.sdrdriver.recording.WriteOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes m(t − delay)·e^(j·phase) for each transmitter, with no pilots and no offset. */
@Command(
    name = "generate",
    description = "Write one IQ file for each transmitter, with its phase and delay applied.")
final class GenerateCommand extends Subcommand {
  private static final List<String> FORMATS = List.of("cf32", "cs8", "cs16", "sigmf");

  @Parameters(paramLabel = "EXPERIMENT", description = "The experiment file.")
  private Path file = Path.of("");

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for tx0.cf32, tx1.cf32, ...")
  private Path out = Path.of("");

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "cf32 (the default), cs8 (for hackrf_transfer), cs16 or sigmf.")
  private String format = "cf32";

  @Mixin private SetOption set = new SetOption();
  @Mixin private ForceOption force = new ForceOption();
  @Mixin private JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    String extension = extension();
    Experiment experiment = Experiment.load(file, set.assignments());
    int count = experiment.transmitters().size();
    List<Path> files = new ArrayList<>();
    try (Message message = Messages.openRepeatable(experiment, terminal);
        OutputFolder folder = OutputFolder.create(out, force.enabled());
        Progress progress = terminal.progress("generating", count * experiment.samples())) {
      folder.supersede("tx{[0-9],[0-9][0-9],[0-9][0-9][0-9]}." + extension.replace("meta", "*"));
      for (int index = 0; index < count; index++) {
        String name = "tx" + index + "." + extension;
        write(experiment, index, message, folder.resolve(name), progress);
        files.add(out.resolve(name));
      }
      folder.commit();
    }
    if (json.enabled()) {
      Map<String, Object> result = new LinkedHashMap<>();
      result.put("files", files);
      result.put("samples", experiment.samples());
      result.put("sample_rate", experiment.sampleRateHz());
      result.put("center_frequency", experiment.frequencyHz());
      terminal.json(result);
      return;
    }
    String rate = Quantity.RATE.format(experiment.sampleRateHz());
    files.forEach(path -> terminal.line("%s: %d samples at %s", path, experiment.samples(), rate));
    if (extension.equals("cs8")) {
      showHowToPlay(experiment, files, terminal);
    }
  }

  private String extension() {
    String name = format.toLowerCase(Locale.ROOT);
    if (!FORMATS.contains(name)) {
      throw new BadInputException(
          "--format " + TypedText.quote(format) + " is unknown; " + Spelling.remedy(name, FORMATS));
    }
    return name.equals("sigmf") ? "sigmf-meta" : name;
  }

  private static void write(
      Experiment experiment, int index, Message message, Path path, Progress progress) {
    TransmitterSettings transmitter = experiment.transmitters().get(index);

    Metadata metadata =
        Metadata.of(experiment.sampleRateHz())
            .withFrequency(experiment.frequencyHz())
            .withDescription(
                "Lockstep transmitter "
                    + index
                    + ": phase "
                    + Quantity.ANGLE.format(transmitter.phaseRad())
                    + ", delay "
                    + Quantity.TIME.format(transmitter.delaySeconds()));
    try (RecordingWriter writer = RecordingWriter.create(path, WriteOptions.of(metadata));
        Flowgraph graph = new Flowgraph().threads(1)) {
      TransmitterNode.freeRunning(graph, experiment, message, index)
          .through(new Head<>(StreamType.COMPLEX, experiment.samples()))
          .to(
              Lambdas.sink(
                  StreamType.COMPLEX,
                  (samples, offset, count) -> {
                    writer.write(samples, offset, count);
                    progress.update(index * experiment.samples() + writer.samples());
                  }));
      graph.run();
      // An interrupted graph ends cleanly, but its file would not be whole.
      if (writer.samples() < experiment.samples()) {
        throw new java.util.concurrent.CancellationException("stopped before the end");
      }
      writer.finish();
    }
  }

  private static void showHowToPlay(Experiment experiment, List<Path> files, Terminal terminal) {
    try {
      new RadioAddress.HackRf("")
          .check(new RadioSettings(experiment.frequencyHz(), experiment.sampleRateHz()));
    } catch (BadInputException e) {
      terminal.warn("hackrf_transfer cannot play these files: " + e.getMessage());
      return;
    }
    terminal.line("To transmit them, where you are licensed to:");
    for (int index = 0; index < files.size(); index++) {
      TransmitterSettings transmitter = experiment.transmitters().get(index);
      String path = files.get(index).toString();
      terminal.line(
          "  hackrf_transfer -t %s -f %d -s %d -x %d%s",
          path.matches("[\\w./:\\\\-]+") ? path : "'" + path.replace("'", "'\\''") + "'",
          Math.round(experiment.frequencyHz()),
          Math.round(experiment.sampleRateHz()),
          Math.round(transmitter.settings().txGainDb()),
          transmitter.radio() instanceof RadioAddress.HackRf board && !board.serial().isEmpty()
              ? " -d " + board.serial()
              : "");
    }
  }
}
