package dev.lockstep.calibration.model;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.flowgraph.settings.TypedText;
import java.util.Locale;

/** Reads a perturbation as users type it. */
final class PerturbationText {
  private PerturbationText() {}

  static Perturbation parse(String text) {
    String[] parts = text.split(":", 2);
    String family = name(parts[0]);
    String rest = parts.length == 2 ? parts[1].strip() : "";
    String[] values = rest.isEmpty() ? new String[0] : rest.split(",", -1);
    if (family.equals("optimal") && (rest.isEmpty() || name(rest).equals("uniform"))) {
      return Perturbation.Optimal.UNIFORM;
    } else if (family.equals("optimal") && name(rest).equals("three-point")) {
      return Perturbation.Optimal.THREE_POINT;
    } else if (family.equals("uniform") && values.length == 1) {
      return new Perturbation.Uniform(Quantity.ANGLE.parse(values[0]));
    } else if (family.equals("two-point") && values.length == 1) {
      return new Perturbation.TwoPoint(Quantity.ANGLE.parse(values[0]));
    } else if (family.equals("three-point") && values.length == 2) {
      return new Perturbation.ThreePoint(
          Quantity.ANGLE.parse(values[0]), Quantity.SHARE.parse(values[1]));
    }
    throw new BadInputException(
        "cannot read the perturbation "
            + TypedText.quote(text)
            + "; write uniform:D, two-point:D, three-point:D,p, optimal or optimal:three-point,"
            + " with D in radians, such as 0.1 or pi/30");
  }

  private static String name(String text) {
    return text.strip().toLowerCase(Locale.ROOT).replaceAll("[_ \\p{Pd}]", "-");
  }
}
