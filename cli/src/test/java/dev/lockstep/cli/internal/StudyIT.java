package dev.lockstep.cli.internal;

import static dev.lockstep.cli.internal.StudyCommandTest.GRID;
import static dev.lockstep.cli.internal.StudyCommandTest.words;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Studies as processes, on the virtual bench, and through the example scripts. */
@Timeout(240)
class StudyIT {
  private static final Path EXAMPLES = VirtualBench.ROOT.resolve("examples");

  @TempDir Path folder;

  @Test
  void slurmShardsAtOnceAndAnInterruptedStudyGiveTheWholeTable() throws Exception {
    Path whole = folder.resolve("whole");
    Cli.run(words("study", whole, GRID)).ok();
    Path shards = folder.resolve("shards");
    Path launcher = launcher("");
    List<Process> tasks = new ArrayList<>();
    for (String task : List.of("1", "2")) {
      List<String> command =
          new ArrayList<>(Stream.of(words("", shards, GRID)).map(String::valueOf).toList());
      command.set(0, EXAMPLES.resolve("slurm-study.sh").toString());
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      builder.environment().put("LOCKSTEP", launcher.toString());
      builder.environment().put("SLURM_ARRAY_TASK_ID", task);
      builder.environment().put("SLURM_ARRAY_TASK_COUNT", "2");
      builder.environment().put("SLURM_CPUS_PER_TASK", "1");
      tasks.add(builder.start());
    }
    for (Process task : tasks) {
      output(task);
    }
    assertThat(shards.resolve("results.csv")).hasSameTextualContentAs(whole.resolve("results.csv"));

    Path stopped = folder.resolve("stopped");
    Process study = Cli.process(words("study", stopped, GRID, "--jobs", 1)).start();
    while (study.isAlive() && !hasRows(stopped)) {
      Thread.sleep(5);
    }
    study.toHandle().destroy();
    study.waitFor();
    assertThat(Files.readAllLines(whole.resolve("results.csv")))
        .containsAll(Files.readAllLines(stopped.resolve("results.csv")));
    Cli.run(words("study", stopped, GRID)).ok();
    assertThat(stopped.resolve("results.csv"))
        .hasSameTextualContentAs(whole.resolve("results.csv"));
  }

  @Test
  void radiosDoOneRunAfterAnotherAndEndSilent() throws Exception {
    try (VirtualBench bench = new VirtualBench(folder)) {
      Path out = folder.resolve("study");
      bench
          .java(
              Main.class,
              "study",
              VirtualBench.FOUR_BOARDS,
              "--transmit",
              "--seeds",
              2,
              "--set",
              "duration=1s",
              "--out",
              out)
          .finish()
          .ok();

      assertThat(Files.readAllLines(out.resolve("results.csv")).subList(1, 3))
          .allMatch(row -> row.contains(",complete,"));
      assertThat(bench.score(0, 1).leftTransmitting()).isZero();
    }
  }

  @Test
  void thePythonExampleReadsStudyAndRecording() throws Exception {
    Path study = folder.resolve("study");
    Path run = folder.resolve("run");
    Cli.run(words("study", study, List.of("--vary", "algorithm=sweep,=A1\"é", "--seeds", "2")))
        .ok();
    Cli.run(words("run", run, List.of("--set", "duration=2s"))).ok();

    String script = EXAMPLES.resolve("read_results.py").toString();
    String printed =
        output(
            new ProcessBuilder("/usr/bin/python3", script, study.toString(), run.toString())
                .redirectErrorStream(true)
                .start());

    double mean =
        Files.readAllLines(study.resolve("results.csv")).subList(1, 3).stream()
            .collect(Collectors.averagingDouble(row -> Double.parseDouble(row.split(",", -1)[2])));
    assertThat(printed).containsPattern(String.format(Locale.ROOT, "sweep +%.4f +\\S+ +2", mean));
    // Four equal transmitters in phase have 16 times the power of one.
    assertThat(power(printed, "steering") - power(printed, "single")).isCloseTo(12, within(1.0));
  }

  @Test
  void theRehearsalGivesEveryProcessItsCountAndSettings() throws Exception {
    String nodes = rehearse("2", "--ui", "--set", "air.snr=10 dB", "--air-port", "7");
    String shared = "[--air-port][7][--set][transmitters=2][--set][air.snr=10 dB]";
    assertThat(nodes.lines().map(line -> line.replaceAll("\\[--index]\\[\\d]", "")))
        .containsExactlyInAnyOrder(
            "air " + shared,
            "tx " + shared,
            "tx " + shared,
            "rx [--air-port][7][--set][transmitters=2][--ui][--set][air.snr=10 dB][--air-port][7]");
  }

  /** Runs the script with nodes that only write down their arguments. */
  private String rehearse(String... options) throws Exception {
    Path log = folder.resolve("nodes.txt");
    String stub =
        """
        if [ "$1" != generate ]; then
          node=$1; shift 2; echo "$node $(printf '[%s]' "$@")" >>'LOG'
          while [ "$node" = rx ] && [ "$(wc -l <'LOG')" -lt 4 ]; do sleep 0.1; done
          exit
        fi
        """;
    List<String> command = new ArrayList<>();
    command.add(EXAMPLES.resolve("deployment.sh").toString());
    command.add(EXAMPLES.resolve("independent-clocks.yaml").toString());
    command.addAll(List.of(options));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("LOCKSTEP", launcher(stub.replace("LOG", log.toString())).toString());
    output(builder.start());
    return Files.readString(log);
  }

  private Path launcher(String first) throws IOException {
    String java =
        Cli.process().command().stream().map(w -> "'" + w + "'").collect(Collectors.joining(" "));
    Path launcher = folder.resolve("launcher");
    Files.writeString(launcher, "#!/bin/sh\n" + first + "exec " + java + " \"$@\"\n");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    return launcher;
  }

  private static double power(String printed, String stage) {
    String line = printed.lines().filter(each -> each.startsWith(stage)).findFirst().orElseThrow();
    return Double.parseDouble(line.split(" +", -1)[1]);
  }

  private static boolean hasRows(Path study) {
    String[] names = study.toFile().list((parent, name) -> name.endsWith(".jsonl"));
    return names != null && names.length > 0;
  }

  private static String output(Process process) throws IOException, InterruptedException {
    String text = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(text).isZero();
    return text;
  }
}
