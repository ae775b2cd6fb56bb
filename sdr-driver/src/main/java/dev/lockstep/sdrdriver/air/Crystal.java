package dev.lockstep.sdrdriver.air;

import java.util.SplittableRandom;

/** One radio's reference: a fixed error, white frequency noise and a random walk in frequency. */
final class Crystal {
  /** The fractional error of the carrier and of the sample rate. */
  final double error;

  private final SplittableRandom random;
  private final double phaseSigmaRad;
  private final double wanderSigmaHz;
  private double phaseStepRad;
  private double wanderHz;

  Crystal(AirSettings settings, double carrierHz, double tickSeconds, SplittableRandom random) {
    this.random = random;
    error = settings.clockErrorPpm() * 1e-6 * (2 * random.nextDouble() - 1);
    phaseSigmaRad = 2 * Math.PI * carrierHz * Math.sqrt(settings.whiteFm() * tickSeconds);
    wanderSigmaHz = carrierHz * Math.sqrt(settings.randomWalkFm() * tickSeconds);
  }

  void tick() {
    phaseStepRad = 0;
    if (phaseSigmaRad > 0 || wanderSigmaHz > 0) {
      phaseStepRad = phaseSigmaRad * random.nextGaussian();
      wanderHz += wanderSigmaHz * random.nextGaussian();
    }
  }

  /** Adds to this tick's step in phase. */
  void jump(double radians) {
    phaseStepRad += radians;
  }

  double phaseStepRad() {
    return phaseStepRad;
  }

  double carrierErrorHz(double tunedHz) {
    return tunedHz * error + wanderHz;
  }
}
