package dev.lockstep.calibration.model;

import dev.lockstep.flowgraph.BadInputException;

/** The distribution of the random phase step that each transmitter tries in a slot. */
public sealed interface Perturbation {
  /** In each slot, the uniform step that the model expects to gain most. */
  Optimal OPTIMAL = Optimal.UNIFORM;

  /**
   * Reads {@code uniform:D}, {@code two-point:D}, {@code three-point:D,p}, {@code optimal} or
   * {@code optimal:three-point}. D is in radians unless it has a unit, and may be like {@code
   * pi/30}.
   */
  static Perturbation parse(String text) {
    return PerturbationText.parse(text);
  }

  /** A family from which the optimiser of the paper's section V-A picks a member for each slot. */
  enum Optimal implements Perturbation {
    UNIFORM,
    THREE_POINT
  }

  /** One distribution, symmetric about zero. */
  sealed interface Fixed extends Perturbation {
    /** The largest step δ₀, above 0 and at most π. */
    double deltaRadians();

    /** E[cos kδ]: the paper's C_δ for k = 1 and C_2δ for k = 2. */
    double meanCosine(int k);
  }

  /** Uniform on ±δ₀. */
  record Uniform(double deltaRadians) implements Fixed {
    /** Checks the range. */
    public Uniform {
      checkStep(deltaRadians);
    }

    @Override
    public double meanCosine(int k) {
      return k == 0 ? 1 : Math.sin(k * deltaRadians) / (k * deltaRadians);
    }
  }

  /** +δ₀ or −δ₀, equally likely. */
  record TwoPoint(double deltaRadians) implements Fixed {
    /** Checks the range. */
    public TwoPoint {
      checkStep(deltaRadians);
    }

    @Override
    public double meanCosine(int k) {
      return Math.cos(k * deltaRadians);
    }
  }

  /** +δ₀ and −δ₀, each with a probability above 0 and at most 0.5, and otherwise no step. */
  record ThreePoint(double deltaRadians, double probability) implements Fixed {
    /** Checks the ranges. */
    public ThreePoint {
      checkStep(deltaRadians);
      if (!(probability > 0 && probability <= 0.5)) {
        throw new BadInputException(
            "three-point probability "
                + probability
                + " is out of range; it is that of each sign, so give above 0 and at most 0.5");
      }
    }

    @Override
    public double meanCosine(int k) {
      return 1 - 2 * probability * (1 - Math.cos(k * deltaRadians));
    }
  }

  private static void checkStep(double deltaRadians) {
    if (!(deltaRadians > 0 && deltaRadians <= Math.PI)) {
      throw new BadInputException(
          "a perturbation of "
              + deltaRadians
              + " rad is out of range; give above 0 and at most pi");
    }
  }
}
