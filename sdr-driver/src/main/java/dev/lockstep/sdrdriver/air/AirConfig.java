package dev.lockstep.sdrdriver.air;

import dev.lockstep.sdrdriver.radio.RadioSettings;
import java.util.SplittableRandom;

/** What every radio on one air has in common. */
record AirConfig(AirSettings settings, RadioSettings tuning, int transmitters, int stepSamples) {
  /**
   * Faults, oscillator noise and sample timing move on at multiples of this many samples, so they
   * do not depend on how the air is advanced.
   */
  static final int TICK = 512;

  static final double JUMP_RAD = 2.5;
  static final double SLIP_SECONDS = 2.932e-3;

  double rateHz() {
    return tuning.sampleRateHz();
  }

  int samples(double seconds) {
    return (int) Math.round(seconds * rateHz());
  }

  double gain(int transmitter) {
    return settings.gains().isEmpty() ? 1 : settings.gains().get(transmitter);
  }

  boolean hasEchoes() {
    return settings.multipath() != DelayProfile.NONE;
  }

  /** Returns how much further back than an interpolator the latest echo reads. */
  int echoSamples() {
    DelayProfile profile = settings.multipath();
    return hasEchoes()
        ? 2 + samples(profile.delay(profile.paths() - 1) * settings.delaySpreadSeconds())
        : 0;
  }

  double interfererLevel() {
    return settings.interfererDuty() == 0
        ? 0
        : settings.transmitterRms() * StrictMath.pow(10, settings.interfererDb() / 20);
  }

  Crystal crystal(SplittableRandom random, SplittableRandom room) {
    double warmUp = settings.warmUpPpm() * 1e-6 * (2 * room.nextDouble() - 1);
    return new Crystal(settings, tuning.frequencyHz(), TICK / rateHz(), warmUp, random);
  }
}
