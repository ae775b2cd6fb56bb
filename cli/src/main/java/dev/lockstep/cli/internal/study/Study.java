package dev.lockstep.cli.internal.study;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.flowgraph.settings.Setting;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a study runs. A point is one combination of the varied values, and a run is a point with a
 * seed. Runs are numbered from 0 in the table's order: the seed changes fastest, the first key
 * slowest. Every experiment is read here, so a file that is edited meanwhile changes nothing.
 */
public final class Study {
  /** The most points. Each is held as an experiment. */
  static final int MAX_POINTS = 20_000;

  /** The most runs. Each is held as a row of under 1 kB. */
  static final int MAX_RUNS = 200_000;

  private static final String SEED = "seed";

  private final @Nullable Path file;
  private final List<String> fixed;
  private final List<Variation> variations;
  private final Map<String, String> fileSettings;
  private final List<Point> points = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<Long> seeds;

  /** One combination of values, with its experiment or else the reason why there is none. */
  record Point(List<Value> values, @Nullable Experiment experiment, String refusal) {}

  /**
   * Reads and checks a study.
   *
   * @param file the experiment, or null for the defaults
   * @param fixed each {@code --set}
   * @param varied each {@code --vary}
   * @param seedCount how many seeds, counted from the experiment's, or null if not given
   */
  public Study(
      @Nullable Path file, List<String> fixed, List<String> varied, @Nullable Long seedCount) {
    this.file = file;
    this.fixed = List.copyOf(fixed);
    List<Variation> all = varied.stream().map(Variation::parse).toList();
    checkKeys(all, seedCount != null);
    variations = all.stream().filter(each -> !each.key().equals(SEED)).toList();
    List<Long> listed =
        all.stream()
            .filter(each -> each.key().equals(SEED))
            .flatMap(each -> each.values().stream())
            .map(value -> Quantity.COUNT.parseWhole(value.text()))
            .toList();
    long count = seedCount != null ? seedCount : Math.max(1, listed.size());
    int size = checkSize(count);
    if (file != null && Files.exists(file) && !Files.isRegularFile(file)) {
      throw new BadInputException(file + " is not a plain file; give an experiment file");
    }
    fileSettings = file == null ? Map.of() : FlatSettings.of(Setting.load(file, List.of()));
    for (int index = 0; index < size; index++) {
      points.add(read(valuesAt(index)));
    }
    long first =
        experiments()
            .findFirst()
            .orElseThrow(() -> new BadInputException(points.get(0).refusal()))
            .seed();
    seeds =
        listed.isEmpty() ? LongStream.range(0, count).mapToObj(n -> first + n).toList() : listed;
  }

  /** Returns how many runs there are. */
  public int runs() {
    return points.size() * seeds.size();
  }

  /** Returns the experiment of every point that has one. */
  public Stream<Experiment> experiments() {
    return points.stream().flatMap(point -> Stream.ofNullable(point.experiment()));
  }

  /** Returns what the user should know before the runs start. */
  public List<String> warnings() {
    List<Point> refused = points.stream().filter(each -> each.experiment() == null).toList();
    Stream<String> first =
        refused.stream()
            .limit(1)
            .map(
                point ->
                    "%s of %s combinations cannot run, such as %s: %s"
                        .formatted(refused.size(), points.size(), name(point), point.refusal()));
    return Stream.concat(warnings.stream(), first).toList();
  }

  String title() {
    return file == null ? "Study" : "Study of " + file.getFileName();
  }

  Map<String, String> fileSettings() {
    return fileSettings;
  }

  List<String> fixed() {
    return fixed;
  }

  List<Variation> variations() {
    return variations;
  }

  List<Point> points() {
    return points;
  }

  List<Long> seeds() {
    return seeds;
  }

  Point pointOf(int run) {
    return points.get(run / seeds.size());
  }

  long seedOf(int run) {
    return seeds.get(run % seeds.size());
  }

  /** Returns a run's experiment, or throws why it has none. */
  Experiment experimentOf(int run) {
    Experiment base = pointOf(run).experiment();
    if (base == null) {
      throw new BadInputException(pointOf(run).refusal());
    }
    return new Experiment(
        base.frequencyHz(),
        base.sampleRateHz(),
        base.durationSeconds(),
        seedOf(run),
        base.clock(),
        base.slotSeconds(),
        base.offsetHz(),
        base.message(),
        base.algorithm(),
        base.calibration(),
        base.estimator(),
        base.feedback(),
        base.air(),
        base.recordLimitBytes(),
        base.receiver(),
        base.transmitters());
  }

  /** Returns a point's {@code KEY=VALUE} pairs as one line. */
  String name(Point point) {
    return String.join(", ", assignments(point.values()).toList());
  }

  private void checkKeys(List<Variation> all, boolean seedsCounted) {
    Set<String> seen = new HashSet<>();
    for (Variation each : all) {
      if (!seen.add(each.key())) {
        throw new BadInputException(each.key() + " is varied twice; list its values in one --vary");
      }
      if (fixed.stream().anyMatch(assignment -> keyOf(assignment).equals(each.key()))) {
        throw new BadInputException(each.key() + " is both set and varied; leave out the --set");
      }
    }
    if (seedsCounted && seen.contains(SEED)) {
      throw new BadInputException("--seeds and --vary seed both choose the seeds; give only one");
    }
  }

  /** Returns the number of points. */
  private int checkSize(long seedCount) {
    if (seedCount < 1) {
      throw new BadInputException("--seeds is " + seedCount + "; give 1 or more");
    }
    BigInteger size =
        variations.stream()
            .map(each -> BigInteger.valueOf(each.values().size()))
            .reduce(BigInteger.ONE, BigInteger::multiply);
    BigInteger runs = size.multiply(BigInteger.valueOf(seedCount));
    if (size.doubleValue() > MAX_POINTS || runs.doubleValue() > MAX_RUNS) {
      throw new BadInputException(
          "the study is too large: %s runs of %s combinations, where the limits are %s and %s;"
                  .formatted(runs, size, MAX_RUNS, MAX_POINTS)
              + " give fewer values or seeds, or split it into several studies");
    }
    return size.intValue();
  }

  private List<Value> valuesAt(int index) {
    List<Value> values = new ArrayList<>();
    int rest = index;
    for (int n = variations.size() - 1; n >= 0; n--) {
      List<Value> choices = variations.get(n).values();
      values.add(0, choices.get(rest % choices.size()));
      rest /= choices.size();
    }
    return List.copyOf(values);
  }

  private Point read(List<Value> values) {
    // A value replaces all below its key, so whatever lies below a varied key comes after it.
    List<String> overrides = new ArrayList<>();
    fixed.stream().filter(each -> !isBelowVaried(each)).forEach(overrides::add);
    Stream.concat(assignments(values), fixed.stream().filter(this::isBelowVaried))
        .sorted(Comparator.comparingInt(each -> keyOf(each).split("\\.", -1).length))
        .forEach(overrides::add);
    try {
      Experiment experiment = load(overrides);
      if (experiment.receiverGraph().isPresent()) {
        warnings.add("a study leaves out receiver.graph, since every run would write its files");
        overrides.add("receiver.graph=none");
        experiment = load(overrides);
      }
      Message.requireRepeatable(experiment.message());
      return new Point(values, experiment, "");
    } catch (BadInputException e) {
      return new Point(values, null, String.valueOf(e.getMessage()).replaceFirst("^--set: ", ""));
    }
  }

  private Experiment load(List<String> overrides) {
    return file == null ? Experiment.parse("", overrides) : Experiment.load(file, overrides);
  }

  private Stream<String> assignments(List<Value> values) {
    return IntStream.range(0, values.size())
        .mapToObj(n -> variations.get(n).key() + "=" + values.get(n).text());
  }

  private boolean isBelowVaried(String assignment) {
    return variations.stream().anyMatch(each -> keyOf(assignment).startsWith(each.key() + "."));
  }

  private static String keyOf(String assignment) {
    return FlatSettings.dotted(assignment.substring(0, assignment.indexOf('=')));
  }
}
