package dev.lockstep.cli.internal;

import dev.lockstep.calibration.data.DataReceiver;
import dev.lockstep.calibration.data.internal.Destination;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.internal.SlotCsv;
import dev.lockstep.calibration.loop.ClosedLoop;
import dev.lockstep.calibration.loop.LoopObserver;
import dev.lockstep.calibration.loop.LoopResult;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.cli.internal.run.Comparison;
import dev.lockstep.cli.internal.run.DataOutcome;
import dev.lockstep.cli.internal.run.LoggedSlots;
import dev.lockstep.cli.internal.run.RunFolder;
import dev.lockstep.cli.internal.run.Words;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.recording.RecordingReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Makes a run's decisions again from its recording. No radio is opened. */
@Command(
    name = "replay",
    description = "Make a run's decisions again from its recording, and compare them.",
    footer = {"", "Example:", "  lockstep replay runs/first --set estimator.type=power"})
final class ReplayCommand extends Subcommand {
  @Parameters(paramLabel = "RUN_DIR", description = "A folder that run or rx wrote.")
  private Path given = Path.of("");

  @Option(names = "--out", paramLabel = "FILE", description = "Write the replayed slots as CSV.")
  private @Nullable Path out;

  @Option(
      names = "--data",
      paramLabel = "FILE",
      description = "Decode the run's data message into FILE, and compare nothing.")
  private @Nullable Path data;

  @Mixin private SetOption set = new SetOption();
  @Mixin private ForceOption force = new ForceOption();
  @Mixin private JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    RunFolder folder = RunFolder.existing(given);
    if (!Files.exists(folder.recording())) {
      throw new BadInputException(
          given + " has no recording; run again to the end, with record.limit above 0");
    }
    if (out != null && folder.owns(out)) {
      throw new BadInputException(
          "--out " + out + " is one of the run's own files; choose another");
    }
    requireTheSameSlots();
    Experiment experiment = Experiment.load(folder.experiment(), set.assignments());
    if (data != null) {
      decode(folder, experiment, data, terminal);
      return;
    }
    Comparison comparison = new Comparison();
    LoopResult result;
    try (Message message = Messages.forReceiver(experiment, terminal);
        RecordingReader recording = RecordingReader.open(folder.recording());
        LoggedSlots log = new LoggedSlots(folder.slots());
        ClosedLoop loop = ClosedLoop.replay(Plan.of(experiment, message), recording)) {
      result = replay(loop, recording, log, comparison, terminal);
      recording.warnings().forEach(terminal::warn);
      warnOfWhatIsLeftOut(result, log, comparison, terminal);
    }
    if (json.enabled()) {
      terminal.json(comparison.json(result.estimatedGain()));
    } else {
      comparison.lines(result.estimatedGain()).forEach(terminal.out()::println);
    }
    if (comparison.differing() > 0 && set.assignments().isEmpty()) {
      throw new IllegalStateException(
          "the replay differs from the log in "
              + Words.count(comparison.differing(), "decision")
              + "; check that the folder, the message and the version of Lockstep are unchanged");
    }
  }

  private void decode(RunFolder folder, Experiment experiment, Path file, Terminal terminal) {
    if (out != null) {
      throw new BadInputException("--data and --out are two kinds of replay; give one at a time");
    }
    Destination names = Destination.of(file, force.enabled());
    if (Stream.of(file, names.partial(), names.missing()).anyMatch(folder::owns)) {
      throw new BadInputException(
          "--data " + file + " would replace one of the run's own files; choose another");
    }
    names.check();
    DataOutcome outcome;
    try (Message message = Messages.forReceiver(experiment, terminal);
        RecordingReader recording = RecordingReader.open(folder.recording());
        ClosedLoop loop = ClosedLoop.replay(Plan.of(experiment, message), recording);
        Progress progress = terminal.progress("decoding", recording.samples().orElse(0))) {
      DataReceiver receiver = loop.receiveData(file, force.enabled());
      terminal.onStop(loop::stop);
      loop.run(
          new LoopObserver() {
            @Override
            public void slot(SlotReading reading, double trueGain) {
              progress.update(recording.position());
            }
          });
      recording.warnings().forEach(terminal::warn);
      outcome = new DataOutcome(loop.plan(), receiver.progress(), Double.NaN);
    }
    terminal.unwindIfStopped();
    if (json.enabled()) {
      terminal.json(Map.of("data", outcome.json()));
    } else {
      outcome.lines().forEach(terminal.out()::println);
    }
    if (!outcome.progress().complete()) {
      throw new IllegalStateException(
          outcome.failure(file) + ". If the recording ends early, raise the run's record.limit");
    }
  }

  /** Slots are compared by number, so they must cover the same samples as in the run. */
  private void requireTheSameSlots() {
    for (String key : set.values().keySet()) {
      if (List.of("slot", "sample_rate").contains(key.toLowerCase(Locale.ROOT).replace('-', '_'))) {
        throw new BadInputException(
            "--set " + key + " would move the slots, so that none could be compared; leave it out");
      }
    }
  }

  private LoopResult replay(
      ClosedLoop loop,
      RecordingReader recording,
      LoggedSlots log,
      Comparison comparison,
      Terminal terminal) {
    try (OutputFile csv = out == null ? null : OutputFile.create(out, force.enabled());
        Progress progress = terminal.progress("replaying", recording.samples().orElse(0))) {
      StringBuilder rows = new StringBuilder(SlotCsv.HEADER);
      LoopResult result =
          loop.run(
              new LoopObserver() {
                @Override
                public void slot(SlotReading reading, double trueGain) {
                  LoggedSlots.Row logged = log.find(reading.slot());
                  if (logged != null) {
                    comparison.add(logged, reading);
                  }
                  if (csv != null) {
                    SlotCsv.append(rows, reading, trueGain);
                    csv.write(rows.toString());
                    rows.setLength(0);
                  }
                  progress.update(recording.position());
                }
              });
      terminal.unwindIfStopped();
      if (csv != null) {
        csv.write(rows.toString());
        csv.commit();
      }
      return result;
    }
  }

  private static void warnOfWhatIsLeftOut(
      LoopResult result, LoggedSlots log, Comparison comparison, Terminal terminal) {
    if (log.find(result.slots()) != null) {
      terminal.warn(
          "only the first "
              + Words.count(result.slots(), "slot")
              + " could be replayed; run with --set record.limit=none to record them all");
    }
    if (comparison.slots() < result.slots()) {
      terminal.warn(
          "the log lacks " + Words.count(result.slots() - comparison.slots(), "recorded slot"));
    }
  }
}
