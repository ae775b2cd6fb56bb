package dev.lockstep.cli.internal.study;

import dev.lockstep.cli.internal.run.Columns;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A study's rows so far. Means are over the runs that did not fail. */
public final class Results {
  private final Study study;
  private final Map<Integer, Row> rows;

  /** Takes the rows by run, in order. */
  Results(Study study, Map<Integer, Row> rows) {
    this.study = study;
    this.rows = rows;
  }

  /** Returns how many runs have a row. */
  public int done() {
    return rows.size();
  }

  /** Returns how many of them failed. */
  public int failed() {
    return (int) rows().stream().filter(Row::failed).count();
  }

  /** Returns the first failed run's settings and reason. */
  public Optional<String> firstFailure() {
    return rows().stream().filter(Row::failed).findFirst().map(r -> name(r) + ": " + r.error());
  }

  /** Returns the means of the first {@code most} points, for the terminal. */
  public List<String> lines(int most) {
    List<List<String>> table = new ArrayList<>(List.of(headings()));
    table.addAll(means(most));
    List<String> lines = new ArrayList<>(Columns.lines(table, study.variations().size()));
    if (study.points().size() > most) {
      lines.add("and " + (study.points().size() - most) + " more combinations");
    }
    return lines;
  }

  Study study() {
    return study;
  }

  Collection<Row> rows() {
    return rows.values();
  }

  String name(Row row) {
    String point = study.name(study.pointOf(row.run()));
    return point + (point.isEmpty() ? "" : ", ") + "seed=" + study.seedOf(row.run());
  }

  /** Returns a point's rows that did not fail. */
  List<Row> at(int point) {
    int seeds = study.seeds().size();
    return IntStream.range(point * seeds, (point + 1) * seeds)
        .boxed()
        .flatMap(run -> Stream.ofNullable(rows.get(run)))
        .filter(row -> !row.failed())
        .toList();
  }

  Mean mean(int point, Measure measure) {
    return Mean.of(at(point).stream().mapToDouble(row -> row.get(measure)));
  }

  /** Returns the true gain's column, or the estimate's if no run knows the truth. */
  Measure gain() {
    return knows(Measure.GAIN) || !knows(Measure.ESTIMATED_GAIN)
        ? Measure.GAIN
        : Measure.ESTIMATED_GAIN;
  }

  String gainLabel() {
    return gain() == Measure.GAIN ? "Gain" : "Estimated gain";
  }

  boolean knows(Measure measure) {
    return rows().stream().anyMatch(row -> !row.failed() && Double.isFinite(row.get(measure)));
  }

  List<String> headings() {
    List<String> headings = new ArrayList<>();
    study.variations().forEach(each -> headings.add(each.key()));
    headings.addAll(List.of(gainLabel(), "Slots to 90%", "Reached 90%", "dB over one", "Runs"));
    return headings;
  }

  /** Returns the cells of the first {@code most} points. */
  List<List<String>> means(int most) {
    List<List<String>> table = new ArrayList<>();
    Measure gain = gain();
    for (int point = 0; point < Math.min(most, study.points().size()); point++) {
      List<String> cells = new ArrayList<>();
      study.points().get(point).values().forEach(value -> cells.add(value.text()));
      Mean slots = mean(point, Measure.SLOTS_TO_90);
      cells.add(mean(point, gain).text(3));
      cells.add(slots.text(0));
      cells.add(Integer.toString(slots.count()));
      cells.add(mean(point, Measure.DB_OVER_ONE).text(1));
      cells.add(Integer.toString(at(point).size()));
      table.add(cells);
    }
    return table;
  }
}
