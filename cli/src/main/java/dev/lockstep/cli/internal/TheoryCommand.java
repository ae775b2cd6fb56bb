package dev.lockstep.cli.internal;

import dev.lockstep.calibration.model.ConvergenceModel;
import dev.lockstep.calibration.model.ConvergenceModel.Point;
import dev.lockstep.calibration.model.Perturbation;
import dev.lockstep.cli.internal.page.Text;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Prints the paper's analytical model. */
@Command(
    name = "theory",
    description = {
      "Print the paper's convergence model as CSV: slot,amplitude,delta.",
      "Slot 1 is the start, the ideal amplitude is N, and delta is the largest step in radians."
    })
final class TheoryCommand extends Subcommand {
  @Mixin ModelOptions options = new ModelOptions();
  @Mixin JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    int slots = options.slots();
    Perturbation perturbation = options.perturbation();
    Iterator<Point> curve =
        new ConvergenceModel(options.transmitters()).curve(perturbation).iterator();
    double[] amplitudes = new double[slots];
    double[] deltas = new double[slots];
    // Only this family has a second parameter that changes from slot to slot.
    double[] probabilities =
        new double[perturbation == Perturbation.Optimal.THREE_POINT ? slots : 0];
    try (Progress progress = terminal.progress("theory", slots)) {
      for (int i = 0; i < slots; i++) {
        Point point = curve.next();
        amplitudes[i] = point.amplitude();
        deltas[i] = point.step().deltaRadians();
        if (probabilities.length > 0 && point.step() instanceof Perturbation.ThreePoint step) {
          probabilities[i] = step.probability();
        }
        progress.update(i);
      }
    }
    Map<String, double[]> columns = new LinkedHashMap<>();
    columns.put("amplitude", amplitudes);
    columns.put("delta", deltas);
    if (probabilities.length > 0) {
      columns.put("probability", probabilities);
    }
    if (json.enabled()) {
      Map<String, Object> result = new LinkedHashMap<>();
      result.put("version", 1);
      result.put("transmitters", options.transmitters());
      result.put("perturbation", options.perturbationText());
      result.putAll(columns);
      terminal.json(result);
    } else {
      printBySlot(terminal, slots, columns);
    }
  }

  /** Prints CSV with the slot, counted from 1, and then the columns. */
  static void printBySlot(Terminal terminal, int slots, Map<String, double[]> columns) {
    terminal.out().println("slot," + String.join(",", columns.keySet()));
    for (int i = 0; i < slots; i++) {
      StringBuilder row = new StringBuilder().append(i + 1);
      for (double[] column : columns.values()) {
        row.append(',').append(Text.fixed(column[i], 8));
      }
      terminal.out().println(row);
      terminal.unwindIfStopped();
    }
  }
}
