package dev.lockstep.sdrdriver.air;

import dev.lockstep.sdrdriver.radio.RadioSettings;
import java.util.SplittableRandom;

/** What every radio on one air has in common. */
record Layout(AirSettings settings, RadioSettings tuning, int transmitters, int stepSamples) {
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

  Crystal crystal(SplittableRandom random) {
    return new Crystal(settings, tuning.frequencyHz(), TICK / rateHz(), random);
  }
}
