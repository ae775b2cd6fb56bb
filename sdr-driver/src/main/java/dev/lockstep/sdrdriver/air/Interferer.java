package dev.lockstep.sdrdriver.air;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Samples;
import java.util.SplittableRandom;

/**
 * Someone else in the band: bursts of chirps, as a LoRa radio sends. Bursts and gaps have
 * exponential lengths, and each burst lies anywhere in the middle half of the band.
 */
final class Interferer {
  private static final double BURST_SECONDS = 0.02;
  private static final double CHIRP_SECONDS = 1e-3;
  private static final double WIDTH_HZ = 250e3;

  /** The chirp is made of tones this long, which divide a tick. */
  private static final int STEP = 64;

  private final AirConfig config;
  private final SplittableRandom random;
  private final Oscillator tone = new Oscillator();
  private final double level;
  private double until;
  private double centre;
  private boolean on = true;

  Interferer(AirConfig config, SplittableRandom random) {
    this.config = config;
    this.random = random;
    level = config.interfererLevel();
  }

  /**
   * Adds the air's samples from {@code first} on to {@code sum}, and overwrites {@code scratch}.
   */
  void addTo(long first, IqBuffer scratch, IqBuffer sum, int count) {
    for (int done = 0; level > 0 && done < count; ) {
      int intoStep = (int) ((first + done) % STEP);
      if (intoStep == 0) {
        step((double) (first + done) / config.rateHz());
      }
      int run = Math.min(count - done, STEP - intoStep);
      if (on) {
        tone.generate(scratch, 0, run);
        Samples.addScaled(scratch, 0, level, 0, sum, done, run);
      }
      done += run;
    }
  }

  private void step(double seconds) {
    if (seconds >= until) {
      double duty = config.settings().interfererDuty();
      on = !on || duty == 1;
      centre = (random.nextDouble() - 0.5) / 2;
      double mean = on ? BURST_SECONDS : BURST_SECONDS * (1 - duty) / duty;
      until = seconds - mean * StrictMath.log(1 - random.nextDouble());
    }
    if (on) {
      double width = Math.min(0.25, WIDTH_HZ / config.rateHz());
      tone.setFrequency(centre + width * (seconds / CHIRP_SECONDS % 1 - 0.5));
    }
  }
}
