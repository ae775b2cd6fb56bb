package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.graphfile.BlockCatalog;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.settings.Setting;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Completes a {@code --set KEY=VALUE}. It keeps no list of an experiment's keys: it gives the
 * reader an unknown one, and takes the choices from the refusal. So they fit the file and earlier
 * settings.
 */
final class SettingKeys {
  /** Resembles no real word, so the refusal lists the choices and does not guess at one. */
  private static final String UNKNOWN = "qqqqqqqqqqqq";

  private static final Pattern CHOICES = Pattern.compile(UNKNOWN + "'[^;]*; use one of (.*)");

  private final Function<List<String>, Experiment> reader;
  private final List<String> earlier;

  private SettingKeys(Function<List<String>, Experiment> reader, List<String> earlier) {
    this.reader = reader;
    this.earlier = earlier;
  }

  /** Takes the experiment file or run folder, if any. The defaults stand in for one that fails. */
  static Stream<String> ofExperiment(@Nullable Path path, List<String> earlier, String typed) {
    List<SettingKeys> attempts = new ArrayList<>();
    Path file = path != null && Files.isDirectory(path) ? path.resolve("experiment.yaml") : path;
    if (file != null && Files.isRegularFile(file)) {
      attempts.add(new SettingKeys(overrides -> Experiment.load(file, overrides), earlier));
    }
    attempts.add(new SettingKeys(overrides -> Experiment.parse("", overrides), earlier));
    attempts.add(new SettingKeys(overrides -> Experiment.parse("", overrides), List.of()));
    return attempts.stream()
        .map(keys -> keys.complete(typed))
        .filter(found -> !found.isEmpty())
        .limit(1)
        .flatMap(List::stream);
  }

  private List<String> complete(String typed) {
    int equals = typed.indexOf('=');
    if (equals >= 0) {
      String key = typed.substring(0, equals + 1);
      return choices(key + UNKNOWN).stream().map(key::concat).toList();
    }
    String parent = typed.substring(0, typed.lastIndexOf('.') + 1);
    return children(parent).stream()
        .map(parent::concat)
        .filter(key -> key.startsWith(typed))
        .flatMap(key -> endings(key).map(key::concat))
        .toList();
  }

  /** A group of keys may also have a short form, as in {@code algorithm=sweep}. */
  private Stream<String> endings(String key) {
    if (children(key + ".").isEmpty()) {
      return Stream.of("=");
    }
    boolean onlyKeys = refusal(key + "=" + UNKNOWN).contains("expected keys");
    return onlyKeys ? Stream.of(".") : Stream.of(".", "=");
  }

  private List<String> children(String parent) {
    if (!parent.equals("transmitters.")) {
      return choices(parent + UNKNOWN + "=1");
    }
    try {
      int count = read().transmitters().size();
      return IntStream.range(0, count).mapToObj(Integer::toString).toList();
    } catch (BadInputException e) {
      return List.of();
    }
  }

  private List<String> choices(String assignment) {
    Matcher listed = CHOICES.matcher(refusal(assignment));
    return listed.find() ? List.of(listed.group(1).split(", ", -1)) : List.of();
  }

  private Experiment read(String... more) {
    return reader.apply(Stream.concat(earlier.stream(), Stream.of(more)).toList());
  }

  private String refusal(String assignment) {
    try {
      read(assignment);
      return "";
    } catch (BadInputException e) {
      return String.valueOf(e.getMessage());
    }
  }

  /** Reads the file as plain settings, because its variables may have no values yet. */
  static Stream<String> ofGraph(@Nullable Path file, String typed) {
    if (file == null || !Files.isRegularFile(file)) {
      return Stream.empty();
    }
    try {
      Setting root = Setting.load(file, List.of());
      if (!typed.contains(".")) {
        return Stream.concat(
            root.get("variables").keys().stream().map(name -> name + "="),
            root.get("blocks").keys().stream().map(name -> name + "."));
      }
      String name = typed.substring(0, typed.indexOf('.'));
      Setting block = root.get("blocks").get(name).shortFor("type");
      List<String> keys = new ArrayList<>();
      BlockCatalog.load().type(block.get("type").text()).parameters().stream()
          .map(Parameter::name)
          .forEach(keys::add);
      if (block.get("type").is("graph") && Files.isRegularFile(block.get("path").path())) {
        keys.addAll(Setting.load(block.get("path").path(), List.of()).get("variables").keys());
      }
      return keys.stream().map(key -> name + "." + key + "=");
    } catch (BadInputException e) {
      return Stream.empty();
    }
  }
}
