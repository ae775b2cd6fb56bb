package dev.lockstep.cli.internal.study;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.cli.internal.page.Chart;
import dev.lockstep.cli.internal.run.Curve;
import dev.lockstep.cli.internal.run.ModelCurve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A study's charts. The first key whose values are numbers runs along the x axis, and each
 * combination of the other keys is a line.
 */
final class StudyCharts {
  /** The most charts of one kind. */
  static final int MOST_PANELS = 6;

  private static final Set<String> MODELLED = Set.of("one-bit", "tracking");
  private static final double FORMED = 0.9;
  private static final double HEADROOM = 1.04;
  private static final double MIDDLE_OF_LAST_TENTH = 0.95;
  private static final double LOGARITHMIC_RATIO = 30;

  private final Results results;
  private final Study study;
  private final int axis;
  private final Map<String, List<Integer>> lines = new LinkedHashMap<>();
  private final Map<String, Curve> models = new HashMap<>();
  private boolean leftOut;

  StudyCharts(Results results) {
    this.results = results;
    study = results.study();
    List<Variation> keys = study.variations();
    axis =
        IntStream.range(0, keys.size())
            .filter(n -> keys.get(n).isNumeric() && keys.get(n).values().size() > 1)
            .findFirst()
            .orElse(-1);
    for (int point = 0; point < study.points().size(); point++) {
      String name = axis < 0 ? "" : name(point, key -> key != axis);
      lines.computeIfAbsent(name, unused -> new ArrayList<>()).add(point);
    }
    lines.values().removeIf(points -> points.stream().allMatch(n -> results.at(n).isEmpty()));
    if (axis >= 0) {
      lines.values().forEach(points -> points.sort(Comparator.comparingDouble(this::place)));
    }
  }

  /** Returns the results against the key on the x axis; none if no key is numeric. */
  List<Chart> trends() {
    List<Chart> charts = new ArrayList<>();
    if (axis < 0) {
      return charts;
    }
    for (List<String> names : fitting(panels(List.copyOf(lines.keySet())))) {
      Chart gain = trend(results.gainLabel(), results.gainLabel(), results.gain(), names, 0, 1);
      charts.add(
          modelled(gain, names, this::modelGain).caption("Over the last tenth of each run."));
      Chart slots =
          trend(
              "Slots to 90%", "Slots of steering", Measure.SLOTS_TO_90, names, 0, Double.MAX_VALUE);
      charts.add(
          modelled(slots, names, this::modelSlots)
              .yRange(0, Double.NaN)
              .caption("Only the runs that reached a gain of 0.9 count; the table says how many."));
      charts.add(
          trend(
              "Power over one transmitter",
              "dB",
              Measure.DB_OVER_ONE,
              names,
              -Double.MAX_VALUE,
              Double.MAX_VALUE));
      if (results.knows(Measure.DATA_BITS_PER_SECOND)) {
        charts.add(
            trend("Data rate", "bit/s", Measure.DATA_BITS_PER_SECOND, names, 0, Double.MAX_VALUE));
      } else if (results.knows(Measure.EVM_AFTER)) {
        charts.add(
            trend(
                "EVM with the beam",
                "EVM, as a ratio",
                Measure.EVM_AFTER,
                names,
                0,
                Double.MAX_VALUE));
      }
    }
    return charts;
  }

  /** Returns the gain against the slots of steering, with a line for each point. */
  List<Chart> convergence() {
    List<Map.Entry<String, List<Integer>>> panels = new ArrayList<>();
    lines.forEach(
        (name, points) -> panels(points).forEach(some -> panels.add(Map.entry(name, some))));
    return fitting(panels).stream()
        .map(each -> convergence(each.getKey(), each.getValue()))
        .toList();
  }

  private Chart convergence(String title, List<Integer> points) {
    Chart chart =
        new Chart(
            title.isEmpty() ? "Convergence" : title, "Slots of steering", results.gainLabel());
    boolean modelled = false;
    for (int colour = 0; colour < points.size(); colour++) {
      int point = points.get(colour);
      List<Row> rows = results.at(point);
      int spans = rows.stream().mapToInt(row -> row.curve().length).max().orElse(0);
      double[] steps = IntStream.range(0, spans).mapToDouble(SteeringCurve::middle).toArray();
      IntFunction<Mean> means =
          span ->
              Mean.of(
                  rows.stream()
                      .filter(row -> span < row.curve().length)
                      .mapToDouble(row -> row.curve()[span]));
      draw(chart, name(point, key -> axis < 0 || key == axis), colour, steps, means, 0, 1);
      Optional<Curve> model = model(point);
      if (model.isPresent()) {
        chart.dashed("", steps, Arrays.stream(steps).map(model.get()::at).toArray()).colour(colour);
        modelled = true;
      }
    }
    return chart.logX().yRange(0, HEADROOM).caption(modelled ? "Dashed: the paper's model." : "");
  }

  /** Returns whether a chart so far has the paper's model. */
  boolean showsModel() {
    return !models.isEmpty();
  }

  /** Returns whether there were more charts than fit. */
  boolean leftOut() {
    return leftOut;
  }

  private Chart trend(
      String title, String label, Measure measure, List<String> names, double least, double most) {
    Variation key = study.variations().get(axis);
    String unit = key.values().stream().map(Value::unit).max(Comparator.naturalOrder()).orElse("");
    Chart chart = new Chart(title, key.key() + (unit.isEmpty() ? "" : " (" + unit + ")"), label);
    for (int colour = 0; colour < names.size(); colour++) {
      List<Integer> points = pointsOf(names.get(colour));
      double[] x = points.stream().mapToDouble(this::place).toArray();
      IntFunction<Mean> means = n -> results.mean(points.get(n), measure);
      chart.points("", x, draw(chart, names.get(colour), colour, x, means, least, most));
      chart.colour(colour);
      if (x[0] > 0 && x[x.length - 1] >= LOGARITHMIC_RATIO * x[0] && !unit.equals("dB")) {
        chart.logX();
      }
    }
    return chart;
  }

  /** Adds the model: one line if it is the same for all, and else one in each line's colour. */
  private Chart modelled(Chart chart, List<String> names, ToDoubleFunction<Integer> model) {
    List<List<Double>> curves =
        names.stream()
            .map(name -> pointsOf(name).stream().map(model::applyAsDouble).toList())
            .toList();
    boolean shared =
        curves.stream().distinct().count() == 1 && names.size() < Chart.DISTINCT_COLOURS;
    String label = "paper's model";
    for (int line = 0; line < (shared ? 1 : names.size()); line++) {
      double[] x = pointsOf(names.get(line)).stream().mapToDouble(this::place).toArray();
      double[] y = curves.get(line).stream().mapToDouble(each -> each).toArray();
      if (Arrays.stream(y).anyMatch(Double::isFinite)) {
        chart.dashed(label, x, y).colour(shared ? names.size() : line);
        label = "";
      }
    }
    return chart;
  }

  /** Draws means and their band, cut to what is possible, and returns the means. */
  private static double[] draw(
      Chart chart,
      String name,
      int colour,
      double[] x,
      IntFunction<Mean> at,
      double least,
      double most) {
    List<Mean> means = IntStream.range(0, x.length).mapToObj(at).toList();
    double[] middle = means.stream().mapToDouble(Mean::value).toArray();
    double[] low =
        means.stream().mapToDouble(m -> Math.max(least, m.value() - m.margin())).toArray();
    double[] high =
        means.stream().mapToDouble(m -> Math.min(most, m.value() + m.margin())).toArray();
    chart.band(x, low, high).colour(colour).line(name, x, middle).colour(colour);
    return middle;
  }

  private double modelGain(int point) {
    double steps = Mean.of(results.at(point).stream().mapToDouble(Row::steps)).value();
    return model(point).map(model -> model.at(MIDDLE_OF_LAST_TENTH * steps)).orElse(Double.NaN);
  }

  private double modelSlots(int point) {
    return model(point).map(model -> new Curve(model.y(), model.x()).at(FORMED)).orElse(Double.NaN);
  }

  private Optional<Curve> model(int point) {
    Experiment experiment = study.points().get(point).experiment();
    if (experiment == null || !MODELLED.contains(experiment.algorithm().type())) {
      return Optional.empty();
    }
    int count = experiment.transmitters().size();
    String steps = experiment.algorithm().perturbation();
    return Optional.of(
        models.computeIfAbsent(count + " " + steps, unused -> ModelCurve.of(count, steps)));
  }

  private List<Integer> pointsOf(String line) {
    return lines.getOrDefault(line, List.of());
  }

  private double place(int point) {
    return study.points().get(point).values().get(axis).number();
  }

  private String name(int point, IntPredicate shown) {
    List<Value> values = study.points().get(point).values();
    return IntStream.range(0, values.size())
        .filter(shown)
        .mapToObj(key -> study.variations().get(key).key() + "=" + values.get(key).text())
        .collect(Collectors.joining(", "));
  }

  private <T> List<T> fitting(List<T> panels) {
    leftOut |= panels.size() > MOST_PANELS;
    return panels.subList(0, Math.min(MOST_PANELS, panels.size()));
  }

  /** Splits lines into groups that one chart can tell apart. */
  static <T> List<List<T>> panels(List<T> all) {
    int size = Chart.DISTINCT_COLOURS;
    return IntStream.iterate(0, from -> from < all.size(), from -> from + size)
        .mapToObj(from -> all.subList(from, Math.min(all.size(), from + size)))
        .toList();
  }
}
