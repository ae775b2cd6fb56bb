package dev.lockstep.calibration.node;

import dev.lockstep.calibration.node.TransmitterHealth.Lock;
import dev.lockstep.calibration.sync.internal.BeaconSearch;
import dev.lockstep.calibration.sync.internal.PilotReader;
import org.jspecify.annotations.Nullable;

/** The receiver's hold on one transmitter: whether its pilots arrive, and how strong they are. */
final class PilotLock {
  private static final double ACQUIRE_SNR = 8;
  private static final double HOLD_SNR = 4;
  private static final int ACQUIRE_FRAMES = 2;
  private static final int LOSE_FRAMES = 8;

  /** A pilot below this share of its usual power is a side lobe of a stream that slipped. */
  private static final double HOLD_POWER_SHARE = 0.25;

  private static final double HEARD_SIGMAS = 4;
  private static final Sighting MISSING = new Sighting.Missing();
  private static final Sighting FAINT = new Sighting.Faint();

  private final int index;
  private Lock lock = Lock.SEARCHING;
  private Sighting sighting = MISSING;
  private boolean everLocked;
  private long giveUpFrame;
  private int streak;
  private double power;
  private long averaged;
  private double phaseRad = Double.NaN;
  private double delaySamples = Double.NaN;
  private @Nullable TransmitterStatus status;

  PilotLock(int index) {
    this.index = index;
  }

  Lock lock() {
    return lock;
  }

  Sighting sighting() {
    return sighting;
  }

  boolean everLocked() {
    return everLocked;
  }

  /** Returns the channel's gain, with the noise taken out. */
  double level() {
    return Math.sqrt(Math.max(0, power));
  }

  void report(TransmitterStatus status) {
    this.status = status;
  }

  /** Announces a beacon until its pilots arrive, or until {@code giveUpFrame}. */
  void found(BeaconSearch.Fix fix, long giveUpFrame) {
    this.giveUpFrame = giveUpFrame;
    sighting = new Sighting.Found(fix.period(), fix.sample(), fix.offsetHz(), fix.offsetErrorHz());
    lock = Lock.FOUND;
    streak = 0;
  }

  /** Takes one pilot of a transmitter that follows the receiver's sightings. */
  void track(long frame, PilotReader.Reading reading, double variance) {
    double snr = reading.power() / variance;
    if (lock == Lock.FOUND) {
      streak = snr > ACQUIRE_SNR ? streak + 1 : 0;
      if (streak >= ACQUIRE_FRAMES) {
        averaged = 0;
        hear(frame, reading, variance);
      } else if (frame >= giveUpFrame) {
        lose();
      }
    } else if (lock == Lock.LOCKED) {
      if (snr > HOLD_SNR && reading.power() > HOLD_POWER_SHARE * power) {
        hear(frame, reading, variance);
      } else if (++streak < LOSE_FRAMES) {
        sighting = FAINT;
      } else {
        lose();
      }
    }
  }

  /**
   * Takes one pilot of a transmitter that is taken to be in step. It may be far under the noise.
   */
  void observe(PilotReader.Reading fitted, PilotReader.Reading onTime, double variance) {
    boolean strong = Math.max(power, fitted.power() / 2) > ACQUIRE_SNR * variance;
    double weight = average(strong ? fitted : onTime, variance);
    double sigma = variance * Math.sqrt(weight);
    if (power > HEARD_SIGMAS * sigma) {
      lock = Lock.LOCKED;
      everLocked = true;
    } else if (power < sigma) {
      lose();
    }
  }

  TransmitterHealth health(double messagePower, double noisePower) {
    if (lock != Lock.LOCKED) {
      return new TransmitterHealth(
          index, lock, Double.NaN, Double.NaN, Double.NaN, Double.NaN, status);
    }
    double snrDb = 10 * Math.log10(power * messagePower / noisePower);
    return new TransmitterHealth(index, lock, level(), phaseRad, delaySamples, snrDb, status);
  }

  private void hear(long frame, PilotReader.Reading reading, double variance) {
    lock = Lock.LOCKED;
    everLocked = true;
    streak = 0;
    average(reading, variance);
    double snr = reading.power() / variance;
    sighting = new Sighting.Heard(frame, reading.phaseRad(), reading.delaySamples(), snr);
  }

  private void lose() {
    lock = everLocked ? Lock.LOST : Lock.SEARCHING;
    sighting = MISSING;
  }

  /** Averages over 8 pilots, or up to 1024 weak ones, and returns the newest one's weight. */
  private double average(PilotReader.Reading reading, double variance) {
    double floor = Math.min(1.0 / 8, Math.max(1.0 / 1024, power / variance / 200));
    double weight = Math.max(1.0 / ++averaged, floor);
    power += weight * (reading.power() - variance - power);
    phaseRad = reading.phaseRad();
    delaySamples =
        weight == 1
            ? reading.delaySamples()
            : delaySamples + weight * (reading.delaySamples() - delaySamples);
    return weight;
  }
}
