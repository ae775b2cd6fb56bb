package dev.lockstep.cli.internal.figures;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithms;
import dev.lockstep.calibration.simulation.Outcome;
import dev.lockstep.calibration.simulation.Scenario;
import dev.lockstep.cli.internal.figures.Panel.Axis;
import dev.lockstep.cli.internal.page.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Every algorithm, those from plugins too, on the same channels under each of several troubles. */
final class Comparison {
  private static final List<Case> CASES =
      List.of(
          new Case("ideal", "No noise", 100, 1500, s -> s),
          new Case("drift", "Drift of ±π/200", 100, 6000, s -> s.withDriftRadians(Math.PI / 200)),
          new Case("noise", "SNR 0 dB", 10, 3000, s -> s.withSnrDb(0)),
          new Case("weak", "SNR −20 dB", 10, 2000, s -> s.withSnrDb(-20)),
          new Case("loss", "10% of feedback lost", 16, 1500, s -> s.withFeedbackLoss(0.1)),
          new Case("delay", "Feedback 20 slots late", 16, 1500, s -> s.withFeedbackDelaySlots(20)),
          new Case("unequal", "Levels within ±10 dB", 16, 1500, s -> s.withAmplitudeSpreadDb(10)),
          new Case(
              "redraw", "New channels at slot 1500", 100, 3000, s -> s.withRedrawAtSlot(1500)));

  private final List<String> algorithms = FeedbackAlgorithms.names();
  private final List<Panel> panels = new ArrayList<>();
  private final List<List<String>> rows = new ArrayList<>();
  private final StringBuilder csv =
      new StringBuilder(
          "case,transmitters,slots,algorithm,median_slots_to_0.9,median_slots_to_0.95,"
              + "final_gain,final_sent_gain\n");

  private record Case(
      String name, String title, int transmitters, int slots, UnaryOperator<Scenario> trouble) {}

  Comparison(Trials trials) {
    CASES.forEach(each -> compare(trials, each));
  }

  List<Panel> panels() {
    return panels;
  }

  List<String> headings() {
    List<String> headings = new ArrayList<>(List.of("Case"));
    headings.addAll(algorithms);
    return headings;
  }

  /** Each cell has the median slots to 0.9, and the kept and sent gain over the last fifth. */
  List<List<String>> rows() {
    return rows;
  }

  String csv() {
    return csv.toString();
  }

  private void compare(Trials trials, Case each) {
    String title = each.title() + ", N = " + each.transmitters();
    Panel panel = new Panel("comparison-" + each.name(), title, Axis.SLOT, Axis.GAIN);
    List<String> row = new ArrayList<>(List.of(title));
    for (String name : algorithms) {
      Scenario scenario = new Scenario(FeedbackAlgorithms.named(name), each.transmitters());
      Outcome outcome = trials.run(each.trouble().apply(scenario), each.slots());
      panel.line(name, outcome.meanGain()).yRange(0, 1);
      double slots = outcome.medianSlotsTo(0.9).orElse(Double.NaN);
      row.add(
          String.join(
              " / ",
              Double.isNaN(slots) ? "never" : Text.fixed(slots, 0),
              Text.fixed(outcome.finalGain(), 3),
              Text.fixed(outcome.finalSentGain(), 3)));
      csv.append(
          String.join(
              ",",
              each.name(),
              Panel.cell(each.transmitters()),
              Panel.cell(each.slots()),
              name,
              Panel.cell(slots),
              Panel.cell(outcome.medianSlotsTo(0.95).orElse(Double.NaN)),
              Panel.cell(outcome.finalGain()),
              Panel.cell(outcome.finalSentGain()) + "\n"));
    }
    panels.add(panel);
    rows.add(row);
  }
}
