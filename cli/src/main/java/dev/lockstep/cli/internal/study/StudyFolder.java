package dev.lockstep.cli.internal.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lockstep.cli.internal.Json;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.internal.FileGuard;
import dev.lockstep.sdrdriver.internal.files.FileErrors;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a study; docs/studies.md defines them. Each process appends its rows to a journal of
 * its own, so shards never write to one file and a killed one loses only the runs under way. The
 * table and the report are made from all journals, by one process at a time.
 */
public final class StudyFolder {
  static final String MANIFEST = "study.json";
  static final String RESULTS = "results.csv";
  private static final String REPORT = "report.html";
  private static final String LOCK = ".study.lock";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path path;
  private final Study study;
  private final Consumer<String> warnings;
  private String id = "";
  private String journalName = "";
  private @Nullable OutputStream journal;

  private interface Step<T> {
    T run() throws IOException;
  }

  /** Touches nothing yet. */
  public StudyFolder(Path path, Study study, Consumer<String> warnings) {
    this.path = path;
    this.study = study;
    this.warnings = warnings;
  }

  /**
   * Starts the folder, or joins the same study in it.
   *
   * @param force whether to replace another study, and to repeat runs that are done
   * @param program the version of Lockstep
   * @return the shard's runs that are still to do, failed ones included
   */
  public List<Integer> begin(Shard shard, boolean force, String program) {
    Manifest manifest = new Manifest(study, program);
    checkUsable(force);
    Map<Integer, Row> rows =
        locked(
            () -> {
              join(manifest, force, shard.equals(Shard.WHOLE), program);
              return force ? Map.<Integer, Row>of() : readRows();
            });
    return IntStream.range(0, study.runs())
        .filter(run -> shard.has(run) && (!rows.containsKey(run) || rows.get(run).failed()))
        .boxed()
        .toList();
  }

  /** Writes the table and the report from the rows of every shard so far. */
  public Results end() {
    return locked(
        () -> {
          if (journal != null) {
            journal.close();
          }
          if (!stored().path("id").asText().equals(id)) {
            throw new IllegalStateException(
                "another study has taken the place of this one in "
                    + path
                    + "; choose another --out");
          }
          Results results = new Results(study, readRows());
          try (OutputFile out = OutputFile.create(results(), true)) {
            ResultsCsv.write(results, out::write);
            out.commit();
          }
          OutputFile.writeString(report(), new StudyPage(results).html(), true);
          return results;
        });
  }

  /** Returns the table. */
  public Path results() {
    return path.resolve(RESULTS);
  }

  /** Returns the HTML report. */
  public Path report() {
    return path.resolve(REPORT);
  }

  synchronized void add(Row row) {
    Path file = path.resolve(journalName);
    try {
      if (journal == null) {
        journal = new FileOutputStream(file.toFile(), true);
      }
      journal.write((Json.line(row.json()) + "\n").getBytes(UTF_8));
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  private void checkUsable(boolean force) {
    if (Files.exists(path, LinkOption.NOFOLLOW_LINKS) && !Files.isDirectory(path)) {
      throw new BadInputException(path + " is not a folder; give a folder to write into");
    }
    try {
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
      }
      // Another shard may be starting too. The first file that it leaves is the manifest.

      if (holdsOtherFiles() && !force && !Files.exists(path.resolve(MANIFEST))) {
        throw new BadInputException(
            path + " is not empty and holds no study; choose another folder, or add --force");
      }
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
    List.of(MANIFEST, RESULTS, REPORT).forEach(name -> OutputFile.check(path.resolve(name), true));
  }

  private boolean holdsOtherFiles() throws IOException {
    return list("*").stream()
        .map(file -> file.getFileName().toString())
        .anyMatch(name -> !name.equals(LOCK) && !name.startsWith(MANIFEST));
  }

  private void join(Manifest manifest, boolean force, boolean whole, String program)
      throws IOException {
    JsonNode stored = stored();
    Optional<String> obstacle = obstacle(manifest, stored);
    boolean exists = Files.exists(path.resolve(MANIFEST));
    if (exists && obstacle.isPresent() && !force) {
      throw new BadInputException(
          path
              + " holds "
              + obstacle.get()
              + "; choose another folder, or add --force to replace it");
    }
    // Shards that are all given --force must not delete each other's rows.
    boolean fresh = obstacle.isPresent() || (force && whole);
    id = fresh ? randomName() : stored.path("id").asText();
    if (!fresh && !stored.path("lockstep").asText().equals(program)) {
      warnings.accept("Lockstep " + stored.path("lockstep").asText() + " made the earlier rows");
    }
    OutputFile.writeString(path.resolve(MANIFEST), manifest.text(id), true);
    if (fresh) {
      for (Path old : list("{rows-*.jsonl," + RESULTS + "," + REPORT + "}")) {
        FileGuard.delete(old);
      }
    }
    journalName =
        String.format(Locale.ROOT, "rows-%s-%06d-%s.jsonl", id, journals().size(), randomName());
  }

  private static Optional<String> obstacle(Manifest manifest, JsonNode stored) {
    if (stored.path("version").asInt() > Manifest.VERSION) {
      return Optional.of("a study of version " + stored.path("version") + ", for a newer Lockstep");
    }
    if (!stored.path("id").asText().matches("[0-9a-f]+")) {
      return Optional.of("a " + MANIFEST + " that cannot be read");
    }
    return manifest.difference(stored).map(difference -> "a study with " + difference);
  }

  private JsonNode stored() throws IOException {
    Path file = path.resolve(MANIFEST);
    return parse(Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8) : "");
  }

  /** A later row replaces an earlier one of its run, but a failure never replaces a result. */
  private Map<Integer, Row> readRows() throws IOException {
    Map<Integer, Row> rows = new TreeMap<>();
    for (Path file : journals()) {
      try (BufferedReader lines =
          new BufferedReader(new InputStreamReader(Files.newInputStream(file), UTF_8))) {
        lines
            .lines()
            .map(line -> Row.read(parse(line)))
            .filter(row -> row.run() >= 0 && row.run() < study.runs())
            .forEach(
                row ->
                    rows.merge(
                        row.run(),
                        row,
                        (old, later) -> later.failed() && !old.failed() ? old : later));
      }
    }
    return rows;
  }

  /** A line that a crash cut short, or that is being written, counts as nothing. */
  private static JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException cutShort) {
      return JSON.missingNode();
    }
  }

  private List<Path> journals() throws IOException {
    return list("rows-" + id + "-*.jsonl");
  }

  private List<Path> list(String glob) throws IOException {
    List<Path> files = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(path, glob)) {
      entries.forEach(files::add);
    }
    files.sort(Comparator.naturalOrder());
    return files;
  }

  /** A file lock keeps out other processes but not other threads, hence the monitor. */
  private <T> T locked(Step<T> step) {
    synchronized (StudyFolder.class) {
      try (FileChannel channel =
          FileChannel.open(
              path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        try {
          channel.lock();
        } catch (IOException unsupported) {
          warnings.accept(
              path + " cannot be locked; if shards share it, see docs/studies.md#on-a-cluster");
        }
        return step.run();
      } catch (IOException e) {
        throw FileErrors.writing(path, e);
      }
    }
  }

  private static String randomName() {
    return UUID.randomUUID().toString().substring(0, 8);
  }
}
