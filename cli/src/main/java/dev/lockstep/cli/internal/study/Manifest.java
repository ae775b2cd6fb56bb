package dev.lockstep.cli.internal.study;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.cli.internal.Json;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import dev.lockstep.flowgraph.internal.FileGuard;
import dev.lockstep.sdrdriver.internal.files.FileErrors;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** {@code study.json}: what was asked for, so that rows of different studies never mix. */
final class Manifest {
  /** The version of the folder's layout and of every file in it. */
  static final int VERSION = 1;

  /** Of a message's file, so much is checked beside its size. */
  private static final int CHECKED_BYTES = 8 << 20;

  private static final Map<String, String> PARTS =
      new TreeMap<>(
          Map.of(
              "experiment", "another experiment",
              "seeds", "other seeds",
              "set", "other --set options",
              "vary", "other --vary options"));

  private final Map<String, Object> json = new LinkedHashMap<>();
  private final Map<String, String> inputs = new TreeMap<>();

  Manifest(Study study, String program) {
    json.put("version", VERSION);
    json.put("lockstep", program);
    json.put("runs", study.runs());
    json.put("experiment", study.fileSettings());
    json.put("set", study.fixed());
    json.put(
        "vary",
        study.variations().stream()
            .map(
                each ->
                    new TreeMap<>(
                        Map.of(
                            "key", each.key(),
                            "values", each.values().stream().map(Value::cell).toList())))
            .toList());
    json.put("seeds", study.seeds());
    json.put("inputs", inputs);
    study
        .experiments()
        .map(Experiment::message)
        .distinct()
        .flatMap(Manifest::filesOf)
        .filter(file -> Files.isRegularFile(file) && Files.isReadable(file))
        .forEach(file -> inputs.computeIfAbsent(file.toString(), name -> checksum(file)));
  }

  /** Returns how a stored study differs from this one, if it does. */
  Optional<String> difference(JsonNode stored) {
    JsonNode own;
    try {
      own = new ObjectMapper().readTree(Json.line(json));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
    Stream<String> parts =
        PARTS.entrySet().stream()
            .filter(part -> !own.path(part.getKey()).equals(stored.path(part.getKey())))
            .map(Map.Entry::getValue);
    // A file that was missing gave only failed rows, so it may appear.
    Stream<String> files =
        inputs.entrySet().stream()
            .filter(
                input ->
                    !stored
                        .path("inputs")
                        .path(input.getKey())
                        .asText(input.getValue())
                        .equals(input.getValue()))
            .map(input -> "other contents of " + input.getKey());
    return Stream.concat(parts, files).findFirst();
  }

  /** Returns the file's text. Its {@code id} is in the name of each of the study's journals. */
  String text(String id) {
    Map<String, Object> named = new LinkedHashMap<>(json);
    named.put("id", id);
    return Json.indented(named);
  }

  private static Stream<Path> filesOf(MessageSettings message) {
    List<Path> files = new ArrayList<>();
    if (message instanceof MessageSettings.Recording recording) {
      files.add(recording.path());
    } else if (message instanceof MessageSettings.Data data) {
      files.add(data.path());
    } else if (message instanceof MessageSettings.Graph graph) {
      files.add(graph.path());
      files.addAll(filesReadBy(graph.path()));
    }
    return files.stream()
        .flatMap(file -> Stream.of(file, Path.of(file.toString().replaceFirst("-meta$", "-data"))));
  }

  private static List<Path> filesReadBy(Path graph) {
    try {
      return GraphFile.load(graph, List.of()).filesRead();
    } catch (BadInputException reportedByItsRuns) {
      return List.of();
    }
  }

  private static String checksum(Path file) {
    FileGuard.reads(file);
    try (InputStream in = Files.newInputStream(file)) {
      CRC32 sum = new CRC32();
      sum.update(in.readNBytes(CHECKED_BYTES));
      return Files.size(file) + ":" + Long.toHexString(sum.getValue());
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }
}
