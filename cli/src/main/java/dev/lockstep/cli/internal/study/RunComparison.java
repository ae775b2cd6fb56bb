package dev.lockstep.cli.internal.study;

import dev.lockstep.cli.internal.Json;
import dev.lockstep.cli.internal.page.Chart;
import dev.lockstep.cli.internal.page.Page;
import dev.lockstep.cli.internal.page.Text;
import dev.lockstep.cli.internal.run.Columns;
import dev.lockstep.cli.internal.run.Words;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.files.OutputFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Run folders side by side: their results, their curves, and the settings that differ. */
public final class RunComparison {
  /** The version of {@code comparison.json}. */
  private static final int VERSION = 1;

  private static final int MAX_RUNS = 200;
  private static final double HEADROOM = 1.04;
  private static final String DATA = "comparison.json";
  private static final String REPORT = "report.html";
  private static final String SAME = "The runs have the same settings.";

  private final List<StoredRun> runs;
  private final List<String> names;
  private final List<String> differing;

  /** Reads the folders. */
  public RunComparison(List<Path> folders, Consumer<String> warnings) {
    if (folders.size() > MAX_RUNS) {
      throw new BadInputException(
          folders.size()
              + " runs are too many; compare up to "
              + MAX_RUNS
              + ", or use 'lockstep study'");
    }
    runs = folders.stream().map(folder -> StoredRun.read(folder, warnings)).toList();
    List<String> brief =
        runs.stream()
            .map(run -> String.valueOf(run.folder().toAbsolutePath().normalize().getFileName()))
            .toList();
    boolean distinct = brief.stream().distinct().count() == brief.size();
    names = distinct ? brief : runs.stream().map(run -> run.folder().toString()).toList();
    differing = FlatSettings.differing(runs.stream().map(StoredRun::settings).toList());
  }

  /** Writes the folder, and returns its report. */
  public Path write(Path path, boolean force) {
    try (OutputFolder folder = OutputFolder.create(path, force)) {
      folder.writeString(DATA, Json.indented(json()));
      folder.writeString(REPORT, page().html());
      folder.commit();
    }
    return path.resolve(REPORT);
  }

  /** Returns the object of {@code comparison.json}. */
  public Map<String, Object> json() {
    List<Map<String, @Nullable Object>> listed = new ArrayList<>();
    for (int n = 0; n < runs.size(); n++) {
      Map<String, @Nullable Object> run = new LinkedHashMap<>();
      run.put("name", names.get(n));
      run.put("folder", runs.get(n).folder());
      run.put("summary", runs.get(n).summary());
      listed.add(run);
    }
    Map<String, Object> settings = new LinkedHashMap<>();
    for (String key : differing) {
      settings.put(
          key, runs.stream().map(run -> Optional.ofNullable(run.settings().get(key))).toList());
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("version", VERSION);
    json.put("runs", listed);
    json.put("differing_settings", settings);
    return json;
  }

  /** Returns the lines for the terminal. */
  public List<String> lines() {
    List<List<String>> table = new ArrayList<>(List.of(headings("")));
    table.addAll(results());
    table.add(row("", run -> ""));
    table.addAll(settings());
    List<String> lines = new ArrayList<>(Columns.lines(table, runs.size() + 1));
    if (differing.isEmpty()) {
      lines.add(SAME);
    }
    return lines;
  }

  private Page page() {
    Page page =
        new Page("Comparison of " + Words.count(runs.size(), "run"), String.join(", ", names));
    for (List<Integer> some :
        StudyCharts.panels(IntStream.range(0, runs.size()).boxed().toList())) {
      Chart overTime = new Chart("Gain over time", "Time (s)", "Gain").xRange(0, Double.NaN);
      Chart bySteps = new Chart("Convergence", "Slots of steering", "Gain").logX();
      for (int n : some) {
        StoredRun run = runs.get(n);
        String name = names.get(n) + (run.estimated() ? " (estimated)" : "");
        overTime.line(name, run.overTime().x(), run.overTime().y());
        bySteps.line(name, run.bySteps().x(), run.bySteps().y());
      }
      overTime.caption("Gain is amplitude over the ideal. One transmitter sends alone at first.");
      bySteps.caption("Counted from the first slot of steering, whatever a slot's length.");
      page.charts(
          overTime.level("ideal", 1).yRange(0, HEADROOM),
          bySteps.level("ideal", 1).yRange(0, HEADROOM));
    }
    page.heading("Settings that differ");
    if (differing.isEmpty()) {
      page.text(SAME);
    } else {
      page.table(headings("Setting"), settings());
    }
    page.heading("Results").table(headings("Result"), results());
    for (int n = 0; n < runs.size(); n++) {
      for (String key : List.of("error", "no_beam_cause")) {
        if (runs.get(n).summary().get(key) instanceof String trouble) {
          page.warning(names.get(n) + ": " + trouble);
        }
      }
    }
    return page.heading("Files").links(DATA);
  }

  private List<String> headings(String first) {
    return Stream.concat(Stream.of(first), names.stream()).toList();
  }

  private List<List<String>> settings() {
    return differing.stream()
        .map(key -> row(key, run -> Objects.toString(run.settings().get(key), "not set")))
        .toList();
  }

  private List<List<String>> results() {
    return Stream.of(
            row("Status", StoredRun::status),
            measured("Gain", Measure.GAIN, 3),
            measured("Estimated gain", Measure.ESTIMATED_GAIN, 3),
            measured("dB over one", Measure.DB_OVER_ONE, 1),
            measured("Slots to 90%", Measure.SLOTS_TO_90, 0),
            measured("Seconds to 90%", Measure.SECONDS_TO_90, 3),
            row(
                "EVM with the beam",
                run -> Text.fixed(100 * Measure.EVM_AFTER.in(run.summary()), 1, "%")),
            measured("Feedback, bit/s", Measure.FEEDBACK_BITS_PER_SECOND, 0),
            measured("Data, bit/s", Measure.DATA_BITS_PER_SECOND, 0),
            row("Lockstep", run -> String.valueOf(run.summary().get("lockstep"))))
        .filter(cells -> !cells.stream().skip(1).allMatch(Text.UNKNOWN::equals))
        .toList();
  }

  private List<String> measured(String label, Measure measure, int decimals) {
    return row(label, run -> Text.fixed(measure.in(run.summary()), decimals));
  }

  private List<String> row(String label, Function<StoredRun, String> cell) {
    return Stream.concat(Stream.of(label), runs.stream().map(cell)).toList();
  }
}
