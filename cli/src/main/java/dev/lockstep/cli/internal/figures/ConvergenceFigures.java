package dev.lockstep.cli.internal.figures;

import static dev.lockstep.cli.internal.figures.Trials.oneBit;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithms;
import dev.lockstep.calibration.model.ConvergenceModel;
import dev.lockstep.calibration.model.Perturbation;
import dev.lockstep.calibration.simulation.Scenario;
import dev.lockstep.calibration.simulation.Trial;
import dev.lockstep.cli.internal.figures.Panel.Axis;
import dev.lockstep.cli.internal.page.Text;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The paper's Figs. 2, 3, 5, 6 and 10: how the one-bit rule converges, and how well it is modelled.
 */
final class ConvergenceFigures {
  private ConvergenceFigures() {}

  static List<Panel> figure2(Trials trials) {
    int transmitters = 10;
    double[] gains = new double[300];
    double[][] errors = new double[transmitters][gains.length];
    Trial trial =
        new Trial(oneBit(transmitters, new Perturbation.Uniform(Math.PI / 15)), trials.seed());
    for (int slot = 0; slot < gains.length; slot++) {
      trial.step();
      gains[slot] = trial.keptGain();
      double[] now = trial.phaseErrors();
      for (int i = 0; i < transmitters; i++) {
        errors[i][slot] = Math.toDegrees(now[i]);
      }
    }
    Panel phases =
        new Panel(
            "fig2a",
            "Fig. 2a. Ten phases come into step",
            Axis.SLOT,
            new Axis("Phase against the sum (degrees)", "phase_deg"));
    for (int i = 0; i < transmitters; i++) {
      phases.line("tx" + i, unwrapped(errors[i]));
    }
    phases.chart().caption("One trial with N = 10 and uniform steps of ±π/15.");
    Panel gain = new Panel("fig2b", "Fig. 2b. Their gain", Axis.SLOT, Axis.GAIN);
    gain.line("one trial", gains).yRange(0, 1).caption("The kept gain never falls.");
    return List.of(phases, gain);
  }

  static Panel figure3(Trials trials) {
    Perturbation step = new Perturbation.Uniform(Math.PI / 20);
    Panel panel =
        new Panel("fig3", "Fig. 3. Two trials run close together", Axis.SLOT, Axis.AMPLITUDE);
    for (int i = 0; i < 2; i++) {
      Trials one = new Trials(1, trials.seed() + i, trials.heartbeat());
      panel.line("trial " + (i + 1), amplitudes(one, 100, step, 2000));
    }
    panel.chart().yRange(0, 100).caption("N = 100, uniform steps of ±π/20.");
    return panel;
  }

  static Panel figure5(Trials trials) {
    int transmitters = 100;
    int bins = 61;
    double width = 2 * Math.PI / bins;
    double[] density = new double[bins];
    double gain = 0;
    Scenario scenario = oneBit(transmitters, new Perturbation.Uniform(Math.PI / 30));
    for (int number = 0; number < trials.count(); number++) {
      Trial trial = new Trial(scenario, trials.seed() + number);
      IntStream.range(0, 650).forEach(slot -> trial.step());
      gain += trial.keptGain() / trials.count();
      for (double error : trial.phaseErrors()) {
        int bin = Math.max(0, Math.min(bins - 1, (int) ((error + Math.PI) / width)));
        density[bin] += 1 / (width * transmitters * trials.count());
      }
      trials.heartbeat().run();
    }
    double scale = Math.sqrt(1 / gain - 1);
    double[] centres = IntStream.range(0, bins).mapToDouble(i -> (i - bins / 2) * width).toArray();
    Panel panel =
        new Panel(
            "fig5",
            "Fig. 5. The phases against a Laplacian",
            new Axis("Phase against the sum (rad)", "phase_rad"),
            new Axis("Probability density (1/rad)", "density"));
    panel.bars("simulated", centres, density);
    panel
        .line(
            "Laplacian",
            centres,
            Arrays.stream(centres).map(x -> Math.exp(-Math.abs(x) / scale) / (2 * scale)).toArray())
        .caption(
            "N = 100, uniform steps of ±π/30, slot 650, all trials pooled. The gain is "
                + Text.fixed(gain, 2)
                + ", so equation (41) gives φ₀ = "
                + Text.fixed(scale, 2)
                + ".");
    return panel;
  }

  static List<Panel> figure6(Trials trials) {
    return List.of(
        againstModel(trials, "a", "Uniform", new Perturbation.Uniform(Math.PI / 30)),
        againstModel(trials, "b", "Two-point", new Perturbation.TwoPoint(Math.PI / 30)));
  }

  static List<Panel> figure10(Trials trials) {
    return List.of(
        moving(
            trials,
            "a",
            "Random drift",
            scenario -> scenario.withDriftRadians(Math.PI / 200),
            "N = 100, and each phase takes a uniform step of ±π/200 a slot. The paper's rule stops"
                + " moving once its best is out of reach."),
        moving(
            trials,
            "b",
            "Steady Doppler",
            scenario -> scenario.withDopplerRadians(Math.PI / 200),
            "N = 100, and each phase turns at its own rate within ±π/200 a slot. One bit a slot"
                + " cannot follow so many: frequency offsets need a loop of their own."));
  }

  static double[] model(int transmitters, Perturbation step, int slots) {
    return new ConvergenceModel(transmitters)
        .curve(step)
        .limit(slots)
        .mapToDouble(ConvergenceModel.Point::amplitude)
        .toArray();
  }

  static double[] amplitudes(Trials trials, int transmitters, Perturbation step, int slots) {
    double[] gains = trials.run(oneBit(transmitters, step), slots).meanGain();
    return Arrays.stream(gains).map(gain -> gain * transmitters).toArray();
  }

  /** Removes the jumps of a whole turn, working back from the last value. */
  private static double[] unwrapped(double[] degrees) {
    double[] smooth = degrees.clone();
    for (int i = smooth.length - 2; i >= 0; i--) {
      smooth[i] = smooth[i + 1] + Math.IEEEremainder(degrees[i] - smooth[i + 1], 360);
    }
    return smooth;
  }

  private static Panel againstModel(Trials trials, String part, String family, Perturbation step) {
    double[] simulated = amplitudes(trials, 100, step, 3000);
    double[] model = model(100, step, simulated.length);
    double gap =
        IntStream.range(0, model.length)
            .mapToDouble(i -> Math.abs(model[i] - simulated[i]))
            .max()
            .orElseThrow();
    Panel panel =
        new Panel(
            "fig6" + part,
            "Fig. 6" + part + ". " + family + " steps of ±π/30",
            Axis.SLOT,
            Axis.AMPLITUDE);
    panel.line("simulated mean", simulated);
    panel
        .dashed("model", model)
        .yRange(0, 100)
        .caption("N = 100. The largest gap is " + Text.fixed(gap / 100, 3) + " N.");
    return panel;
  }

  private static Panel moving(
      Trials trials, String part, String title, UnaryOperator<Scenario> motion, String caption) {
    Panel panel = new Panel("fig10" + part, "Fig. 10" + part + ". " + title, Axis.SLOT, Axis.GAIN);
    for (int divisor : new int[] {60, 15}) {
      Scenario fixed = oneBit(100, new Perturbation.Uniform(Math.PI / divisor));
      panel.line("one-bit ±π/" + divisor, trials.run(motion.apply(fixed), 6000).meanGain());
    }
    Scenario tracking = new Scenario(FeedbackAlgorithms.named("tracking"), 100);
    panel
        .line("tracking", trials.run(motion.apply(tracking), 6000).meanGain())
        .yRange(0, 1)
        .caption(caption);
    return panel;
  }
}
