package dev.lockstep.flowgraph.internal;

import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A kind of result folder, whose files only the commands that write that kind may replace.
 *
 * @param description what the folder is called in an error
 * @param commands the commands that write it
 * @param markers the files by which it is known, all of which must be present
 * @param files a glob for the names of its files
 */
record FolderKind(String description, List<String> commands, List<String> markers, String files) {
  private static final List<FolderKind> ALL =
      List.of(
          new FolderKind(
              "a run folder",
              List.of("run", "rx"),
              List.of("summary.json", "slots.csv"),
              "{experiment.yaml,summary.json,slots.csv,events.log,report.html,missing.txt,"
                  + "received.sigmf-meta,received.sigmf-data,received.bin,received.partial}"),
          new FolderKind(
              "an analysis folder",
              List.of("analyze"),
              List.of("analysis.json"),
              "{analysis.json,slots.csv,power.csv,spectrum.csv,report.html}"),
          new FolderKind(
              "a calibration folder",
              List.of("calibrate"),
              List.of("calibration.json"),
              "{calibration.json,phases.csv,allan.csv,channel.csv,report.html}"),
          new FolderKind(
              "a study folder",
              List.of("study"),
              List.of("study.json"),
              "{study.json,results.csv,report.html,rows-*.jsonl}"),
          new FolderKind(
              "a comparison folder",
              List.of("compare"),
              List.of("comparison.json"),
              "{comparison.json,report.html}"),
          new FolderKind(
              "a folder of figures",
              List.of("figures"),
              List.of("figures.json"),
              "{figures.json,index.html,fig[0-9]*.csv,fig[0-9]*.svg,comparison*.csv,comparison*.svg}"),
          new FolderKind(
              "a folder of keys",
              List.of("keygen"),
              List.of("receiver.key"),
              "{receiver.key,receiver.key_secret,tx[0-9]*.key,tx[0-9]*.key_secret}"));

  /** Returns the kind of folder that a file is part of, unless {@code command} writes that kind. */
  static @Nullable FolderKind foreignOwner(Path file, String command) {
    return ALL.stream()
        .filter(kind -> !kind.commands.contains(command) && kind.owns(file))
        .findFirst()
        .orElse(null);
  }

  private boolean owns(Path file) {
    return markers.stream().allMatch(marker -> Files.exists(file.resolveSibling(marker)))
        && FileSystems.getDefault().getPathMatcher("glob:" + files).matches(file.getFileName());
  }
}
