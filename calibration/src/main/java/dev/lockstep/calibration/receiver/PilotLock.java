package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.node.TransmitterHealth.Lock;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.calibration.sync.internal.PilotReading;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The receiver's hold on one transmitter: whether its pilots arrive, and how strong they are. */
final class PilotLock {
  private static final double ACQUIRE_SNR = 8;
  private static final double HOLD_SNR = 4;
  private static final int ACQUIRE_FRAMES = 2;

  /** Version 1 gives up after this many frames, or under this share of the usual power. */
  private static final int LOSE_FRAMES = 8;

  private static final double HOLD_POWER_SHARE = 0.25;

  /** A pilot expected this far above the noise cannot be missed by chance, nor faked by noise. */
  private static final double CERTAIN_SNR = 30;

  private static final double CERTAIN_HOLD_SNR = 12;

  /** One frame to miss the pilot, one to search for it, and one to report. */
  private static final int ABSENT_FRAMES = 3;

  /** Any longer, and a crystal's frequency is too uncertain to count the turns between pilots. */
  private static final double COASTING_SECONDS = 0.25;

  /** An overloaded stream slips several times in a row, and again while the first is put right. */
  private static final int MAX_SLIPS_IN_A_ROW = 4;

  private static final double HEARD_SIGMAS = 4;
  private static final Sighting MISSING = new Sighting.Missing();
  private static final Sighting FAINT = new Sighting.Faint();

  private final int index;
  private final FrameLayout layout;
  private final boolean tellsPhase;
  private Lock lock = Lock.SEARCHING;
  private Sighting sighting = MISSING;
  private List<Double> shapeRad = List.of();
  private boolean everLocked;

  private long giveUpFrame;

  private long heardFrame = -1;
  private int streak;
  private int absences;
  private int slips;
  private double power;
  private double lastPower;
  private double lastVariance;
  private long averaged;
  private double phaseRad = Double.NaN;
  private double turnRad;
  private double delaySamples = Double.NaN;
  private @Nullable TransmitterStatus status;

  PilotLock(int index, FrameLayout layout, boolean tellsPhase) {
    this.index = index;
    this.layout = layout;
    this.tellsPhase = tellsPhase;
  }

  Lock lock() {
    return lock;
  }

  Sighting sighting() {
    return sighting;
  }

  /** Returns how its phase runs across the band, if its last pilot showed that it matters. */
  List<Double> shapeRad() {
    return sighting instanceof Sighting.Heard ? shapeRad : List.of();
  }

  boolean everLocked() {
    return everLocked;
  }

  boolean isMissing() {
    return sighting instanceof Sighting.Missing;
  }

  /** Returns whether a pilot that could not have been missed was not there. */
  boolean hasVanished() {
    return (lock == Lock.LOCKED || lock == Lock.FOUND) && absences > 0;
  }

  boolean wasHeardIn(long frame) {
    return lock == Lock.LOCKED && heardFrame == frame;
  }

  /** Returns how far its phase moved between its last two pilots. */
  double turnRad() {
    return turnRad;
  }

  /** Returns the latency that the transmitter has measured, or 0. */
  double latencySeconds() {
    return status == null || Double.isNaN(status.latencySeconds()) ? 0 : status.latencySeconds();
  }

  /** Returns the channel's gain when it was last heard, with the noise taken out. */
  double level() {
    return Math.sqrt(Math.max(0, power));
  }

  PilotLevel pilotLevel(long frame) {
    return new PilotLevel(lastPower, lastVariance, level(), wasHeardIn(frame), lock == Lock.LOST);
  }

  void forgetLevel() {
    averaged = 0;
  }

  void report(TransmitterStatus latest) {
    status = latest;
  }

  /** Announces a find until pilots arrive, or until {@code lastFrame}. */
  void found(Sighting find, long lastFrame) {
    sighting = find;

    giveUpFrame = lastFrame;
    lock = Lock.FOUND;
    heardFrame = -1;
    absences = 0;
    slips = find instanceof Sighting.Slipped ? slips + 1 : 0;
    // A slipped pilot is already known to be real.
    streak = find instanceof Sighting.Slipped ? ACQUIRE_FRAMES - 1 : 0;
  }

  /**
   * Takes one pilot of a transmitter that follows the receiver's sightings.
   *
   * @param due whether the transmitter is sure to have sent it
   * @param floor the variance that a gain would have from the band's noise alone
   * @param waitFrames how long it may have to wait for its turn to be searched for
   */
  void track(long frame, PilotReading reading, boolean due, double floor, int waitFrames) {
    double snr = reading.power() / reading.variance();
    if (lock == Lock.FOUND) {
      boolean strong = snr > (power > CERTAIN_SNR * floor ? CERTAIN_HOLD_SNR : ACQUIRE_SNR);
      acquire(frame, reading, strong, waitFrames);
    } else if (lock == Lock.LOCKED && layout.version() == 1) {
      if (snr > HOLD_SNR && reading.power() > HOLD_POWER_SHARE * power) {
        hear(frame, reading);
      } else {
        miss(++streak >= LOSE_FRAMES);
      }
    } else if (lock == Lock.LOCKED) {
      boolean certain = power > CERTAIN_SNR * floor;
      if (snr > (certain || !due ? CERTAIN_HOLD_SNR : HOLD_SNR)) {
        hear(frame, reading);
      } else {
        absences += certain && due ? 1 : 0;
        double coasted = (frame - heardFrame) * layout.frameSeconds();
        miss(
            absences >= ABSENT_FRAMES + waitFrames
                || (coasted > COASTING_SECONDS && frame - heardFrame > LOSE_FRAMES));
      }
    }
  }

  private void acquire(long frame, PilotReading reading, boolean strong, int waitFrames) {
    boolean heard =
        layout.version() == 1 ? reading.power() / reading.variance() > ACQUIRE_SNR : strong;
    int least = sighting instanceof Sighting.Slipped ? ACQUIRE_FRAMES - 1 : 0;
    streak = heard ? streak + 1 : least;
    if (streak >= ACQUIRE_FRAMES) {

      averaged = 0;
      hear(frame, reading);
    } else if (frame >= giveUpFrame + (absences > 0 ? waitFrames : 0)) {
      miss(true);
    } else if (slips > 0
        && slips < MAX_SLIPS_IN_A_ROW
        && giveUpFrame - frame < Roster.SETTLE_FRAMES) {
      // It has had time to act, so its pilot is searched for again.
      absences++;
    }
  }

  /**
   * Takes one pilot of a transmitter that is taken to be in step. It may be far under the noise.
   */
  void observe(long frame, PilotReading reading) {
    heardFrame = frame;
    double variance = reading.variance();
    boolean strong = Math.max(power, reading.power() / 2) > ACQUIRE_SNR * variance;
    double weight = average(reading, strong ? reading.power() : reading.onTimePower());
    double sigma = variance * Math.sqrt(weight);
    if (power > HEARD_SIGMAS * sigma) {
      lock = Lock.LOCKED;
      everLocked = true;
    } else if (power < sigma) {
      miss(true);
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

  private void hear(long frame, PilotReading reading) {
    long since = heardFrame < 0 ? frame : heardFrame;
    turnRad = since == frame ? 0 : Math.IEEEremainder(reading.phaseRad() - phaseRad, 2 * Math.PI);
    double offsetHz = turnRad / (2 * Math.PI * Math.max(1, frame - since) * layout.frameSeconds());
    double snr = Math.max(reading.snr(), 1e-3);
    double delay =
        Math.max(-layout.slotSamples(), Math.min(layout.slotSamples(), reading.delaySamples()));
    sighting =
        tellsPhase
            ? new Sighting.Heard(frame, reading.phaseRad(), delay, snr)
            : new Sighting.Timed(frame, since, offsetHz, delay, snr);
    shapeRad = reading.shapeRad();
    lock = Lock.LOCKED;
    everLocked = true;
    heardFrame = frame;
    streak = 0;
    absences = 0;
    slips = 0;
    average(reading, reading.power());
  }

  private void miss(boolean givesUp) {
    sighting = givesUp ? MISSING : FAINT;
    if (givesUp) {
      lock = everLocked ? Lock.LOST : Lock.SEARCHING;
    }
  }

  /**
   * Averages over as many pilots as give the level to about 5%, up to 1024, and returns the newest
   * one's weight. A strong pilot stands alone, so fading is followed; version 1 takes at least 8.
   */
  private double average(PilotReading reading, double measuredPower) {
    double most = layout.version() == 1 ? 1.0 / 8 : 1;
    double floor = Math.min(most, Math.max(1.0 / 1024, power / reading.variance() / 200));
    double weight = Math.max(1.0 / ++averaged, floor);
    lastPower = measuredPower - reading.variance();
    lastVariance = reading.variance();
    power += weight * (lastPower - power);
    phaseRad = reading.phaseRad();
    delaySamples =
        averaged == 1
            ? reading.delaySamples()
            : delaySamples + Math.min(weight, 1.0 / 8) * (reading.delaySamples() - delaySamples);
    return weight;
  }
}
