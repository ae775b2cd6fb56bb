package dev.lockstep.sdrdriver.air;

import java.util.SplittableRandom;

/**
 * One radio's reference: a fixed error, warm-up drift, white frequency noise and a random walk in
 * frequency.
 */
final class Crystal {
  private static final double WARM_UP_SECONDS = 60;

  /** The fractional error of the carrier and of the sample rate. */
  final double error;

  private final SplittableRandom random;
  private final double phaseSigmaRad;
  private final double wanderSigmaHz;
  private final double warmUp;
  private final double warmingPerTick;
  private double drift;
  private double phaseStepRad;
  private double wanderHz;

  Crystal(
      AirSettings settings,
      double carrierHz,
      double tickSeconds,
      double warmUp,
      SplittableRandom random) {
    this.random = random;
    this.warmUp = warmUp;
    warmingPerTick = -StrictMath.expm1(-tickSeconds / WARM_UP_SECONDS);
    error = settings.clockErrorPpm() * 1e-6 * (2 * random.nextDouble() - 1);
    phaseSigmaRad = 2 * Math.PI * carrierHz * Math.sqrt(settings.whiteFm() * tickSeconds);
    wanderSigmaHz = carrierHz * Math.sqrt(settings.randomWalkFm() * tickSeconds);
  }

  void tick() {
    drift += (warmUp - drift) * warmingPerTick;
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

  /** Returns what warming up has added to the fractional error so far. */
  double drift() {
    return drift;
  }

  double phaseStepRad() {
    return phaseStepRad;
  }

  double carrierErrorHz(double tunedHz) {
    return tunedHz * (error + drift) + wanderHz;
  }
}
