package dev.lockstep.cli.internal.figures;

import dev.lockstep.cli.internal.page.Chart;
import dev.lockstep.cli.internal.page.Page;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/** All figures, their data and the page that shows them. */
public final class Gallery {
  /** The name of the page. */
  public static final String INDEX = "index.html";

  /** What progress counts up to. */
  public static final int SECTIONS = 11;

  private final Map<String, String> files = new LinkedHashMap<>();
  private final Page page;
  private final IntConsumer progress;
  private int done;

  private Gallery(Page page, IntConsumer progress) {
    this.page = page;
    this.progress = progress;
  }

  /** Returns the text of each file by its name. {@code progress} may throw to stop the work. */
  public static Map<String, String> draw(int trials, long seed, IntConsumer progress) {
    Page page =
        new Page(
            "Distributed beamforming with feedback",
            "Means and medians of " + trials + " trials, with seed " + seed);
    page.text(
        "The figures of Mudumbai, Hespanha, Madhow and Barriac, “Distributed Transmit Beamforming"
            + " using Feedback Control”, computed afresh. Figs. 1 and 4 are diagrams. Each caption"
            + " gives the settings used.");
    Gallery gallery = new Gallery(page, progress);
    gallery.drawAll(new Trials(trials, seed, () -> progress.accept(gallery.done)));
    gallery.files.put(INDEX, page.html());
    return gallery.files;
  }

  private void drawAll(Trials trials) {
    page.heading("The one-bit rule and its model");
    show(ConvergenceFigures.figure2(trials));
    show(List.of(ConvergenceFigures.figure3(trials), ConvergenceFigures.figure5(trials)));
    show(ConvergenceFigures.figure6(trials));
    page.heading("The best step, and scaling");
    show(OptimiserFigures.figure7());
    show(OptimiserFigures.figure8(trials));
    show(OptimiserFigures.figure9(trials));
    page.heading("Moving channels");
    show(ConvergenceFigures.figure10(trials));
    Comparison comparison = new Comparison(trials);
    files.put("comparison.csv", comparison.csv());
    page.heading("The algorithms compared")
        .text(
            "Each cell gives the median slots to a gain of 0.9 / the kept gain over the last fifth"
                + " / the same for the phases sent, probing included. The charts show the kept gain.")
        .table(comparison.headings(), comparison.rows())
        .links("comparison.csv");
    List<Panel> panels = comparison.panels();
    for (int i = 0; i < panels.size(); i += 2) {
      show(panels.subList(i, Math.min(i + 2, panels.size())));
    }
  }

  private void show(List<Panel> panels) {
    List<String> names = new ArrayList<>();
    for (Panel panel : panels) {
      files.put(panel.name() + ".svg", panel.chart().svg());
      files.put(panel.name() + ".csv", panel.csv());
      names.addAll(List.of(panel.name() + ".svg", panel.name() + ".csv"));
    }
    page.charts(panels.stream().map(Panel::chart).toArray(Chart[]::new));
    page.links(names.toArray(String[]::new));
    progress.accept(++done);
  }
}
