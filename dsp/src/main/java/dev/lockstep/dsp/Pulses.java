package dev.lockstep.dsp;

/** Pulse and window shapes as functions of continuous time, the same to the bit on any JVM. */
final class Pulses {
  private Pulses() {}

  static double sinc(double x) {
    if (x == Math.rint(x)) {
      return x == 0 ? 1 : 0;
    }
    return StrictMath.sin(Math.PI * x) / (Math.PI * x);
  }

  /** The Kaiser window, for x from −1 to 1. */
  static double kaiser(double x, double beta) {
    return besselI0(beta * Math.sqrt(Math.max(0, 1 - x * x))) / besselI0(beta);
  }

  /** The root-raised-cosine pulse of unit energy, at a time in symbols. */
  static double rootRaisedCosine(double time, double rolloff) {
    if (Math.abs(time) < 1e-9) {
      return 1 - rolloff + 4 * rolloff / Math.PI;
    }
    double edge = 4 * rolloff * time;
    if (Math.abs(Math.abs(edge) - 1) < 1e-8) {
      double angle = Math.PI / (4 * rolloff);
      return rolloff
          / Math.sqrt(2)
          * ((1 + 2 / Math.PI) * StrictMath.sin(angle) + (1 - 2 / Math.PI) * StrictMath.cos(angle));
    }
    double angle = Math.PI * time;
    return (StrictMath.sin(angle * (1 - rolloff)) + edge * StrictMath.cos(angle * (1 + rolloff)))
        / (angle * (1 - edge * edge));
  }

  private static double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-17 * sum; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}
