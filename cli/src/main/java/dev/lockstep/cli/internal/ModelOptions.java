package dev.lockstep.cli.internal;

import dev.lockstep.calibration.model.Perturbation;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** The options that {@code theory} and {@code simulate} share, as a mixin. */
final class ModelOptions {
  @Option(
      names = {"-n", "--transmitters"},
      paramLabel = "N",
      description = "Number of transmitters, 1 to 1000000. Default: 100.")
  private String transmitters = "100";

  @Option(
      names = "--perturbation",
      paramLabel = "P",
      description =
          "The steps of one-bit: uniform:D, two-point:D, three-point:D,p, optimal (the default) or"
              + " optimal:three-point. D is in radians, such as 0.1 or pi/30.")
  private String perturbation = "optimal";

  @Option(
      names = "--slots",
      paramLabel = "K",
      description = "Number of slots, 1 to 5000000. Default: 3000.")
  private String slots = "3000";

  int transmitters() {
    return count("--transmitters", transmitters, 1, 1_000_000);
  }

  Perturbation perturbation() {
    return naming("--perturbation", () -> Perturbation.parse(perturbation));
  }

  String perturbationText() {
    return perturbation.strip();
  }

  int slots() {
    return count("--slots", slots, 1, 5_000_000);
  }

  static int count(String option, String text, int low, int high) {
    long value = naming(option, () -> Quantity.COUNT.parseWhole(text));
    if (value < low || value > high) {
      throw new BadInputException(
          option + ": " + value + " is out of range; give " + low + " to " + high);
    }
    return (int) value;
  }

  /** Puts the option's name before any refusal of its value. */
  static <T> T naming(String option, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (BadInputException e) {
      throw new BadInputException(option + ": " + e.getMessage(), e);
    }
  }
}
