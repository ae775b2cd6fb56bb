package dev.lockstep.cli.internal.study;

import dev.lockstep.cli.internal.page.Chart;
import dev.lockstep.cli.internal.page.Page;
import dev.lockstep.cli.internal.run.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A study's report. */
final class StudyPage {
  private static final int MOST_POINTS = 500;
  private static final int MOST_FAILURES = 20;

  private final Results results;
  private final Study study;

  StudyPage(Results results) {
    this.results = results;
    study = results.study();
  }

  String html() {
    List<String> factors = new ArrayList<>();
    study
        .variations()
        .forEach(
            each -> factors.add(Words.count(each.values().size(), "value") + " of " + each.key()));
    factors.add(Words.count(study.seeds().size(), "seed"));
    Page page = new Page(study.title(), String.join(" × ", factors));
    if (results.done() < study.runs()) {
      page.warning(
          "This study is not whole yet. Run its other shards, or the same command again, to finish it.");
    }
    long beams = results.rows().stream().filter(row -> row.beam() && !row.failed()).count();
    page.stats(
        List.of(
            new Page.Stat("Runs", Integer.toString(results.done()), "of " + study.runs()),
            new Page.Stat("Formed a beam", Long.toString(beams), "of " + results.done()),
            new Page.Stat("Failed", Integer.toString(results.failed()), "left out of the means")));
    if (results.done() > results.failed()) {
      charts(page);
      means(page);
    }
    failures(page);
    settings(page);
    return page.heading("Files").links(StudyFolder.RESULTS, StudyFolder.MANIFEST).html();
  }

  private void charts(Page page) {
    StudyCharts charts = new StudyCharts(results);
    List<Chart> trends = charts.trends();
    List<Chart> convergence = charts.convergence();
    page.text(
        (study.seeds().size() > 1
                ? "Lines are means over the seeds, and bands are their 95% confidence intervals."
                : "One seed gives no confidence bands; add --seeds 10 for them.")
            + " Gain is amplitude over the ideal."
            + (charts.showsModel()
                ? " The paper's model is the one-bit rule with instant feedback and no noise."
                    + " It is rough below 20 transmitters, and only a yardstick for tracking."
                : ""));
    addAll(page, trends);
    addAll(page.heading("How the beam forms"), convergence);
    if (charts.leftOut()) {
      page.text("Only the first " + StudyCharts.MOST_PANELS + " charts of each kind are drawn.");
    }
  }

  private static void addAll(Page page, List<Chart> charts) {
    if (!charts.isEmpty()) {
      page.charts(charts.toArray(Chart[]::new));
    }
  }

  private void means(Page page) {
    page.heading("Means").text("± gives the 95% confidence interval of the mean.");
    page.table(results.headings(), results.means(MOST_POINTS));
    if (study.points().size() > MOST_POINTS) {
      page.text("These are the first " + MOST_POINTS + " combinations; results.csv has all.");
    }
  }

  private void failures(Page page) {
    Map<String, List<Row>> byReason =
        results.rows().stream()
            .filter(Row::failed)
            .collect(Collectors.groupingBy(Row::error, LinkedHashMap::new, Collectors.toList()));
    if (!byReason.isEmpty()) {
      page.heading("Failed runs");
      byReason.values().stream()
          .limit(MOST_FAILURES)
          .forEach(
              rows ->
                  page.warning(
                      results.name(rows.get(0))
                          + (rows.size() > 1 ? " and " + (rows.size() - 1) + " more: " : ": ")
                          + rows.get(0).error()));
    }
  }

  private void settings(Page page) {
    study
        .experiments()
        .findFirst()
        .ifPresent(
            first ->
                page.heading("Settings")
                    .folded("The first combination's experiment", first.toYaml()));
  }
}
