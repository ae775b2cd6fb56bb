package dev.lockstep.calibration.model;

import dev.lockstep.flowgraph.BadInputException;
import java.util.Locale;

/** Reads a perturbation as users type it. */
final class PerturbationText {
  private PerturbationText() {}

  static Perturbation parse(String text) {
    String[] parts = text.split(":", 2);
    String family = parts[0].strip().toLowerCase(Locale.ROOT);
    String rest = parts.length == 2 ? parts[1].strip() : "";
    String[] values = rest.isEmpty() ? new String[0] : rest.split(",", -1);
    if (family.equals("optimal") && (rest.isEmpty() || rest.equalsIgnoreCase("uniform"))) {
      return Perturbation.Optimal.UNIFORM;
    } else if (family.equals("optimal") && rest.equalsIgnoreCase("three-point")) {
      return Perturbation.Optimal.THREE_POINT;
    } else if (family.equals("uniform") && values.length == 1) {
      return new Perturbation.Uniform(angle(values[0]));
    } else if (family.equals("two-point") && values.length == 1) {
      return new Perturbation.TwoPoint(angle(values[0]));
    } else if (family.equals("three-point") && values.length == 2) {
      return new Perturbation.ThreePoint(angle(values[0]), angle(values[1]));
    }
    throw new BadInputException(
        "cannot read the perturbation '"
            + text
            + "'; write uniform:D, two-point:D, three-point:D,p, optimal or optimal:three-point,"
            + " with D in radians, such as 0.1 or pi/30");
  }

  private static double angle(String text) {
    try {
      String value = text.strip();
      return value.startsWith("pi/")
          ? Math.PI / Double.parseDouble(value.substring(3))
          : Double.parseDouble(value);
    } catch (NumberFormatException e) {
      throw new BadInputException("'" + text + "' is not a number; write 0.1 or pi/30", e);
    }
  }
}
