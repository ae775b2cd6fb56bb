package dev.lockstep.cli.internal.run;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.internal.SlotCsv;
import dev.lockstep.cli.internal.Json;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.TypedText;
import dev.lockstep.sdrdriver.internal.files.FileErrors;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.internal.files.OutputFolder;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The files of one run; docs/runs.md defines them. The folder exists from the start, so a run can
 * be followed and a killed one can be read. Its summary's status says whether it is whole.
 */
public record RunFolder(Path path) {
  /** The version of the folder's layout and of every file in it. */
  static final int VERSION = 1;

  private static final String EXPERIMENT = "experiment.yaml";
  private static final String SUMMARY = "summary.json";
  private static final String SLOTS = "slots.csv";
  private static final String EVENTS = "events.log";
  private static final String REPORT = "report.html";
  private static final String RECORDING = "received.sigmf-meta";
  private static final String SAMPLES = "received.sigmf-data";
  private static final String RECEIVED = "received.bin";
  private static final String PARTIAL = "received.partial";
  private static final String MISSING = "missing.txt";

  /** Makes an empty folder in {@code parent}, named for the time, that no other run has. */
  public static RunFolder fresh(Path parent) {
    String time =
        DateTimeFormatter.ofPattern("uuuu-MM-dd_HH-mm-ss", Locale.ROOT)
            .format(LocalDateTime.now(ZoneId.systemDefault()));
    try {
      if (!Files.isDirectory(parent)) {
        Files.createDirectories(parent);
      }
      for (int attempt = 1; ; attempt++) {
        Path path = parent.resolve(attempt == 1 ? time : time + "_" + attempt);
        if (claim(path)) {
          return new RunFolder(path);
        }
      }
    } catch (IOException e) {
      throw FileErrors.writing(parent + " (the default for --out)", e);
    }
  }

  /** Opens a folder that a run has left, given it or any file in it. */
  public static RunFolder existing(Path given) {
    Path path = Files.isRegularFile(given) ? given.resolveSibling("") : given;
    Path summary = path.resolve(SUMMARY);
    if (!Files.isRegularFile(summary)) {
      String cause = Files.exists(given) ? " has no " + SUMMARY : ": no such folder";
      throw new BadInputException(given + cause + "; give a folder that 'lockstep run' wrote");
    }
    JsonNode version;
    try {
      version = new ObjectMapper().readTree(TypedText.read(summary)).path("version");
    } catch (JsonProcessingException e) {
      throw new BadInputException(summary + " is not JSON; restore the file that the run wrote", e);
    }
    if (version.asInt() != VERSION) {
      String found = version.isNumber() ? "is of version " + version : "has no version";
      throw new BadInputException(
          summary
              + " "
              + found
              + ", and this Lockstep reads version "
              + VERSION
              + "; use the Lockstep that made the run");
    }
    return new RunFolder(path);
  }

  /** Writes what is known before the run. With {@code force}, an earlier run's files go. */
  public void begin(Experiment experiment, Map<String, ?> summary, boolean force) {

    try (OutputFolder folder = OutputFolder.create(path, force)) {
      Stream.of(REPORT, RECORDING, SAMPLES, RECEIVED, PARTIAL, MISSING).forEach(folder::supersede);
      folder.writeString(EXPERIMENT, experiment.toYaml());
      folder.writeString(SUMMARY, Json.indented(summary));
      folder.writeString(SLOTS, SlotCsv.HEADER);
      folder.writeString(EVENTS, "");
      folder.commit();
    }
  }

  /** Writes the last two files. */
  public void end(Map<String, ?> summary, String report) {
    OutputFile.writeString(path.resolve(SUMMARY), Json.indented(summary), true);
    OutputFile.writeString(report(), report, true);
  }

  /** Returns the names of the files that the report can link to. */
  public String[] files() {
    return Stream.of(
            EXPERIMENT, SUMMARY, SLOTS, EVENTS, RECORDING, SAMPLES, RECEIVED, PARTIAL, MISSING)
        .filter(name -> Files.exists(path.resolve(name)))
        .toArray(String[]::new);
  }

  /** Returns whether a file is one of the run's own, by whatever name. */
  public boolean owns(Path file) {
    return isSame(file, report())
        || Stream.of(files()).anyMatch(n -> isSame(file, path.resolve(n)));
  }

  /** Returns the experiment with every default filled in. */
  public Path experiment() {
    return path.resolve(EXPERIMENT);
  }

  /** Returns the table of slots. */
  public Path slots() {
    return path.resolve(SLOTS);
  }

  /** Returns the SigMF recording's metadata file. */
  public Path recording() {
    return path.resolve(RECORDING);
  }

  /** Returns where a data message arrives, once it is whole. */
  public Path received() {
    return path.resolve(RECEIVED);
  }

  /** Returns the HTML report. */
  public Path report() {
    return path.resolve(REPORT);
  }

  Path events() {
    return path.resolve(EVENTS);
  }

  private static boolean claim(Path path) throws IOException {
    try {
      Files.createDirectory(path);
      return true;
    } catch (FileAlreadyExistsException taken) {
      return false;
    }
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.exists(one) && Files.exists(other) && Files.isSameFile(one, other);
    } catch (IOException e) {
      throw FileErrors.reading(other, e);
    }
  }
}
