package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.cli.internal.study.Results;
import dev.lockstep.cli.internal.study.Shard;
import dev.lockstep.cli.internal.study.Study;
import dev.lockstep.cli.internal.study.StudyFolder;
import dev.lockstep.cli.internal.study.StudyRunner;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.Radios;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs an experiment for every combination of some keys' values, over several seeds. */
@Command(
    name = "study",
    description = "Vary settings over many runs, and write a table and a report.",
    footer = {
      "",
      "The same command again resumes a study. docs/experiments.md lists the keys.",
      "",
      "Examples:",
      "  lockstep study --vary transmitters=4,8,16 --seeds 10 --out sizes",
      "  lockstep study my.yaml --vary air.snr=-10..20..5dB --seeds 10 --out noise"
    })
final class StudyCommand extends Subcommand {
  private static final int MAX_JOBS = 1024;
  private static final int MOST_LINES = 40;

  @Parameters(
      arity = "0..1",
      paramLabel = "EXPERIMENT",
      description = "The experiment file. By default, four simulated transmitters.")
  private @Nullable Path file;

  @Option(
      names = "--vary",
      paramLabel = "KEY=VALUES",
      description = "A list, as 4,8,16, or a range, as 0..20..5dB or 2..64..x2. Repeatable.")
  private List<String> varied = new ArrayList<>();

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "Runs of each combination, from the experiment's seed on (default: 1).")
  private @Nullable Long seeds;

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "The study folder.")
  private Path out = Path.of("");

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Do only share I, from 1 to N. Shards in one folder add up.")
  private @Nullable String shard;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "Simulated runs at a time. By default, one for each core.")
  private @Nullable Integer jobs;

  @Option(names = "--transmit", description = "Let real radios transmit.")
  private boolean transmit;

  @Mixin private SetOption set = new SetOption();
  @Mixin private ForceOption force = new ForceOption();
  @Mixin private JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    Shard share = shard == null ? Shard.WHOLE : Shard.parse(shard);
    Study study = new Study(file, set.assignments(), varied, seeds);
    Radios.Permission permission =
        transmit ? Radios.Permission.TRANSMIT : Radios.Permission.RECEIVE_ONLY;
    study
        .experiments()
        .forEach(each -> permission.requireTransmit(each.transmitters().get(0).radio()));
    int threads = threads(study);
    StudyRunner runner =
        new StudyRunner(study, permission, e -> Terminal.oneLine(Failure.of(e).message()));
    StudyFolder folder = new StudyFolder(out, study, terminal::warn);
    List<Integer> runs = folder.begin(share, force.enabled(), Shell.version());
    terminal.onStop(runner::stop);
    study.warnings().forEach(terminal::warn);
    if (runs.size() < study.runs() && share.equals(Shard.WHOLE)) {
      terminal.note("Resuming: " + runs.size() + " of " + study.runs() + " runs are left.");
    }
    try (Progress progress = terminal.progress("study", runs.size())) {
      runner.run(
          runs,
          threads,
          folder,
          done -> progress.update(done, done + " of " + runs.size() + " runs"));
    }
    Results results = folder.end();
    print(terminal, study, results, folder);
    judge(terminal, study, results);
  }

  private int threads(Study study) {
    if (jobs != null && (jobs < 1 || jobs > MAX_JOBS)) {
      throw new BadInputException("--jobs is " + jobs + "; give 1 to " + MAX_JOBS);
    }
    if (study.experiments().allMatch(Experiment::isSimulated)) {
      return jobs == null ? Runtime.getRuntime().availableProcessors() : jobs;
    }
    if (jobs != null && jobs > 1) {
      throw new BadInputException("real radios do one run at a time; leave out --jobs");
    }
    return 1;
  }

  private void print(Terminal terminal, Study study, Results results, StudyFolder folder) {
    if (json.enabled()) {
      Map<String, Object> result = new LinkedHashMap<>();
      result.put("runs", study.runs());
      result.put("done", results.done());
      result.put("failed", results.failed());
      result.put("folder", out);
      terminal.json(result);
      return;
    }
    if (results.done() == study.runs() && results.failed() < results.done()) {
      results
          .lines(MOST_LINES)
          .forEach(line -> terminal.line("%s", line.replaceAll("\\p{Cc}", "?")));
      terminal.line("");
    }
    terminal.line("Runs:   %d of %d", results.done(), study.runs());
    terminal.line("Table:  %s", folder.results());
    terminal.line("Report: %s", folder.report());
    terminal.out().flush();
  }

  private static void judge(Terminal terminal, Study study, Results results) {
    if (terminal.stopRequested() && results.done() < study.runs()) {
      terminal.note("Stopped; the same command again goes on from here.");
    }
    String first = results.firstFailure().orElse("");
    if (results.failed() == study.runs()) {
      throw new IllegalStateException("every run failed, such as " + first);
    }
    if (results.failed() > 0) {
      terminal.warn(results.failed() + " of " + results.done() + " runs failed, such as " + first);
    }
  }
}
