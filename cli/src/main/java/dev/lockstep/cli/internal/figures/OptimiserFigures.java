package dev.lockstep.cli.internal.figures;

import dev.lockstep.calibration.model.ConvergenceModel;
import dev.lockstep.calibration.model.ConvergenceModel.Point;
import dev.lockstep.calibration.model.Perturbation;
import dev.lockstep.calibration.simulation.Outcome;
import dev.lockstep.cli.internal.figures.Panel.Axis;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The paper's Figs. 7 to 9: the best step, and how convergence scales with N. */
final class OptimiserFigures {
  private static final double[] SIZES = {50, 100, 200, 500, 1000, 1500, 2000};
  private static final double[] GAINS = {0.75, 0.9};

  private OptimiserFigures() {}

  static List<Panel> figure7() {
    Panel moments =
        new Panel(
            "fig7a",
            "Fig. 7a. The best distributions",
            new Axis("E[cos δ]", "mean_cos"),
            new Axis("E[cos 2δ]", "mean_cos2"));
    Panel progress = new Panel("fig7b", "Fig. 7b. What they achieve", Axis.SLOT, Axis.AMPLITUDE);
    for (Perturbation.Optimal family : Perturbation.Optimal.values()) {
      List<Point> points = new ConvergenceModel(2000).curve(family).limit(10_000).toList();
      String name = family == Perturbation.OPTIMAL ? "uniform" : "three-point";
      moments.line(
          name,
          points.stream().mapToDouble(point -> point.step().meanCosine(1)).toArray(),
          points.stream().mapToDouble(point -> point.step().meanCosine(2)).toArray());
      progress.line(name, points.stream().mapToDouble(Point::amplitude).toArray());
    }
    double[] c = IntStream.rangeClosed(65, 100).mapToDouble(i -> i / 100.0).toArray();
    moments.dashed("upper bound (43)", c, Arrays.stream(c).map(x -> 2 * x - 1).toArray());
    moments
        .dashed("lower bound (43)", c, Arrays.stream(c).map(x -> 2 * x * x - 1).toArray())
        .caption(
            "The model's best step in each of 10,000 slots, for N = 2000. All but the first few"
                + " slots lie in the top corner, where the bounds meet.");
    progress
        .chart()
        .caption("The second parameter of the three-point family gains little in the model.");
    return List.of(moments, progress);
  }

  static List<Panel> figure8(Trials trials) {
    int transmitters = 200;
    int slots = 3000;
    List<Point> best =
        new ConvergenceModel(transmitters).curve(Perturbation.OPTIMAL).limit(slots).toList();
    Panel curves =
        new Panel(
            "fig8a", "Fig. 8a. The optimised step against fixed ones", Axis.SLOT, Axis.AMPLITUDE);
    curves.line("optimised", best.stream().mapToDouble(Point::amplitude).toArray());
    curves
        .dashed(
            "optimised (simulated)",
            ConvergenceFigures.amplitudes(trials, transmitters, Perturbation.OPTIMAL, slots))
        .colour(0);
    for (int divisor : new int[] {5, 10, 30, 90}) {
      Perturbation step = new Perturbation.Uniform(Math.PI / divisor);
      curves.line("±π/" + divisor, ConvergenceFigures.model(transmitters, step, slots));
    }
    curves.chart().yRange(0, transmitters).caption("The model for N = 200 and uniform steps.");
    Panel steps =
        new Panel(
            "fig8b", "Fig. 8b. The optimised step", Axis.SLOT, new Axis("δ₀ (rad)", "delta_rad"));
    steps
        .line(
            "optimised", best.stream().mapToDouble(point -> point.step().deltaRadians()).toArray())
        .logY()
        .caption("Large steps pay at first, and small ones near the ideal.");
    return List.of(curves, steps);
  }

  static List<Panel> figure9(Trials trials) {
    return List.of(
        scaling(trials, "a", "Uniform steps of ±π/90", new Perturbation.Uniform(Math.PI / 90)),
        scaling(trials, "b", "Optimised steps", Perturbation.OPTIMAL));
  }

  private static Panel scaling(Trials trials, String part, String title, Perturbation step) {
    double[][] model = new double[GAINS.length][SIZES.length];
    double[][] simulated = new double[GAINS.length][SIZES.length];
    for (int i = 0; i < SIZES.length; i++) {
      int transmitters = (int) SIZES[i];
      for (int g = 0; g < GAINS.length; g++) {
        double target = GAINS[g] * transmitters;
        model[g][i] =
            new ConvergenceModel(transmitters)
                .curve(step)
                .filter(point -> point.amplitude() >= target)
                .findFirst()
                .orElseThrow()
                .slot();
      }
      int slots = (int) (1.3 * model[GAINS.length - 1][i]);
      Outcome outcome = trials.fewer().run(Trials.oneBit(transmitters, step), slots);
      for (int g = 0; g < GAINS.length; g++) {
        simulated[g][i] = outcome.medianSlotsTo(GAINS[g]).orElse(Double.NaN);
      }
    }
    Panel panel =
        new Panel(
            "fig9" + part,
            "Fig. 9" + part + ". " + title,
            new Axis("Transmitters N", "transmitters"),
            new Axis("Slots to reach the gain", "slots"));
    for (int g = 0; g < GAINS.length; g++) {
      panel.line("model to " + GAINS[g], SIZES, model[g]).colour(g);
      panel.points("simulated to " + GAINS[g], SIZES, simulated[g]).colour(g);
    }
    panel.chart().caption("Each dot is the median of " + trials.fewer().count() + " trials.");
    return panel;
  }
}
