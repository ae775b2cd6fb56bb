package dev.lockstep.cli.internal;

import static dev.lockstep.cli.internal.ModelOptions.count;
import static dev.lockstep.cli.internal.ModelOptions.naming;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.FeedbackAlgorithms;
import dev.lockstep.calibration.simulation.MonteCarlo;
import dev.lockstep.calibration.simulation.Outcome;
import dev.lockstep.calibration.simulation.Scenario;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a feedback algorithm many times on phasors. */
@Command(
    name = "simulate",
    description = "Run Monte Carlo trials of a feedback algorithm, on phasors instead of samples.")
final class SimulateCommand extends Subcommand {
  @Option(
      names = "--algorithm",
      paramLabel = "A",
      description = "one-bit (the default), tracking, sweep, training, or one from a plugin.")
  String algorithmName = "one-bit";

  @Mixin ModelOptions options = new ModelOptions();

  @Option(names = "--trials", paramLabel = "R", description = "1 to 1000000. Default: 100.")
  String trials = "100";

  @Option(names = "--seed", paramLabel = "S", description = "Any whole number. Default: 1.")
  String seed = "1";

  @Option(
      names = "--snr",
      paramLabel = "DB",
      description = "One transmitter's power over the noise in one slot. Default: no noise.")
  @Nullable String snr;

  @Option(
      names = "--drift",
      paramLabel = "RAD",
      description = "Each phase takes a uniform step of up to RAD in every slot.")
  @Nullable String drift;

  @Option(
      names = "--doppler",
      paramLabel = "RAD",
      description = "Each phase turns at its own steady rate, of up to RAD a slot.")
  @Nullable String doppler;

  @Option(
      names = "--amplitude-spread",
      paramLabel = "DB",
      description = "Each transmitter's level is drawn from -DB to +DB.")
  @Nullable String spread;

  @Option(
      names = "--feedback-delay",
      paramLabel = "SLOTS",
      description = "Answers arrive this many slots late.")
  String delay = "0";

  @Option(
      names = "--feedback-loss",
      paramLabel = "SHARE",
      description = "Each transmitter misses this share of the answers, such as 0.1 or 10%%.")
  @Nullable String loss;

  @Option(
      names = "--redraw",
      paramLabel = "SLOT",
      description = "Every channel's phase is drawn afresh at this slot.")
  @Nullable String redraw;

  @Option(
      names = "--threads",
      paramLabel = "T",
      description = "Default: one for each core. The result does not depend on it.")
  String threads = String.valueOf(Math.min(1024, Runtime.getRuntime().availableProcessors()));

  @Option(names = "--csv", description = "Print CSV: slot,mean_gain,mean_sent_gain.")
  boolean csv;

  @Mixin JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    if (csv && json.enabled()) {
      throw new BadInputException("--csv and --json both use standard output; give only one");
    }
    FeedbackAlgorithm algorithm =
        FeedbackAlgorithms.named(algorithmName).withPerturbation(options.perturbation());
    MonteCarlo run =
        new MonteCarlo(
            scenario(algorithm),
            options.slots(),
            count("--trials", trials, 1, 1_000_000),
            naming("--seed", () -> Quantity.COUNT.parseWhole(seed)));
    int threadCount = count("--threads", threads, 1, 1024);
    Outcome outcome;
    try (Progress progress = terminal.progress("simulate", (long) run.slots() * run.trials())) {
      outcome = run.run(threadCount, progress::update);
    }
    Map<String, double[]> curves = new LinkedHashMap<>();
    curves.put("mean_gain", outcome.meanGain());
    curves.put("mean_sent_gain", outcome.meanSentGain());
    if (csv) {
      TheoryCommand.printBySlot(terminal, run.slots(), curves);
    } else if (json.enabled()) {
      Map<String, Object> result = summary(algorithm, run, outcome);
      result.putAll(curves);
      terminal.json(result);
    } else {
      print(terminal, algorithm, run, outcome);
    }
  }

  private Scenario scenario(FeedbackAlgorithm algorithm) {
    Scenario s = new Scenario(algorithm, options.transmitters());
    s = s.withFeedbackDelaySlots(count("--feedback-delay", delay, 0, 100_000));
    s = apply(s, "--snr", snr, Quantity.DECIBELS, s::withSnrDb);
    s = apply(s, "--drift", drift, Quantity.ANGLE, s::withDriftRadians);
    s = apply(s, "--doppler", doppler, Quantity.ANGLE, s::withDopplerRadians);
    s = apply(s, "--amplitude-spread", spread, Quantity.DECIBELS, s::withAmplitudeSpreadDb);
    s = apply(s, "--feedback-loss", loss, Quantity.SHARE, s::withFeedbackLoss);
    return redraw == null ? s : s.withRedrawAtSlot(count("--redraw", redraw, 1, options.slots()));
  }

  private static Scenario apply(
      Scenario unchanged,
      String option,
      @Nullable String text,
      Quantity quantity,
      DoubleFunction<Scenario> change) {
    return text == null ? unchanged : naming(option, () -> change.apply(quantity.parse(text)));
  }

  private Map<String, Object> summary(
      FeedbackAlgorithm algorithm, MonteCarlo run, Outcome outcome) {
    Map<String, OptionalDouble> medians = new LinkedHashMap<>();
    Outcome.MILESTONES.forEach(gain -> medians.put(gain.toString(), outcome.medianSlotsTo(gain)));
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("version", 1);
    result.put("algorithm", algorithm.name());
    result.put("transmitters", options.transmitters());
    result.put("slots", run.slots());
    result.put("trials", run.trials());
    result.put("seed", run.seed());
    result.put("final_gain", outcome.finalGain());
    result.put("final_sent_gain", outcome.finalSentGain());
    result.put("median_slots_to", medians);
    return result;
  }

  private void print(
      Terminal terminal, FeedbackAlgorithm algorithm, MonteCarlo run, Outcome outcome) {
    int transmitters = options.transmitters();
    terminal.line(
        "%s, N = %d, slots = %d, trials = %d, seed = %d",
        algorithm.name(), transmitters, run.slots(), run.trials(), run.seed());
    terminal.line(
        "Gain over the last fifth  %.4f kept, %.4f sent (with probing)",
        outcome.finalGain(), outcome.finalSentGain());
    for (double gain : Outcome.MILESTONES) {
      OptionalDouble slots = outcome.medianSlotsTo(gain);
      if (slots.isPresent()) {
        double median = slots.getAsDouble();
        terminal.line(
            "Median slots to %.2f      %.0f (%.2f N)", gain, median, median / transmitters);
      } else {
        terminal.line("Median slots to %.2f      not reached", gain);
      }
    }
  }
}
