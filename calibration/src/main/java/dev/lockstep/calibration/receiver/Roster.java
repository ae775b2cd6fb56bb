package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.experiment.CalibrationSettings;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Causes;
import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.node.TransmitterHealth.Lock;
import dev.lockstep.calibration.node.TransmitterStatus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The receiver's view of all transmitters: who is heard, and how well. */
final class Roster {
  /** Boards on one clock may still differ by a few tuning steps. */
  private static final double LOCKED_TOLERANCE_HZ = 100;

  private static final double MIN_PILOT_WAIT_SECONDS = 1;

  /** The frames that a transmitter may take, besides the latency, to act on what it is told. */
  static final int SETTLE_FRAMES = 3;

  private static final int NOISE_MEMORY_FRAMES = 16;

  private final Controller.Builder settings;
  private final FrameLayout layout;
  private final EventLog log;
  private final List<PilotLock> locks;
  private boolean clocksLocked;
  private boolean namedTheUnheard;
  private boolean allSent;
  private long frame;
  private int mostVanished;
  private long noiseFrames;
  private double noisePower;
  private double otherPower;
  private BeamLevels levels = BeamLevels.NONE;

  Roster(Controller.Builder settings, EventLog log) {
    this.settings = settings;
    this.log = log;
    layout = settings.layout;
    boolean tellsPhase = settings.calibration != CalibrationSettings.Mode.TIMING;
    locks =
        IntStream.range(0, layout.transmitters())
            .mapToObj(n -> new PilotLock(n, layout, tellsPhase))
            .toList();
    clocksLocked = settings.sharedClock;
  }

  boolean clocksLocked() {
    return clocksLocked;
  }

  List<PilotLock> locks() {
    return locks;
  }

  BeamLevels levels() {
    return levels;
  }

  List<Sighting> sightings() {
    return settings.calibrates() ? locks.stream().map(PilotLock::sighting).toList() : List.of();
  }

  List<TransmitterHealth> health() {
    return locks.stream().map(lock -> lock.health(settings.messagePower, noisePower)).toList();
  }

  /**
   * Returns what the last pilots showed, or nothing if some transmitters may not have sent them.
   */
  List<PilotLevel> pilotLevels() {
    List<PilotLevel> shown = new ArrayList<>();
    for (int index = 0; allSent && index < locks.size(); index++) {
      shown.add(locks.get(index).pilotLevel(frame));
    }
    return Collections.unmodifiableList(shown);
  }

  SearchOrder order(boolean messageOn) {
    List<Integer> missing = settings.calibrates() ? indices(PilotLock::isMissing) : List.of();
    List<Integer> slipped = new ArrayList<>(indices(PilotLock::hasVanished));
    slipped.sort(Comparator.comparingDouble(index -> -locks.get(index).level()));
    boolean noneHeard = indices(lock -> lock.wasHeardIn(frame)).isEmpty();
    return new SearchOrder(missing, slipped, noneHeard, messageOn, clocksLocked);
  }

  List<Integer> indices(Predicate<PilotLock> test) {
    List<Integer> found = new ArrayList<>();
    for (int index = 0; index < locks.size(); index++) {
      if (test.test(locks.get(index))) {
        found.add(index);
      }
    }
    return List.copyOf(found);
  }

  void report(TransmitterStatus status) {
    if (status.index() >= 0 && status.index() < locks.size()) {
      locks.get(status.index()).report(status);
    }
  }

  /** Starts every average afresh, after a change of the receiver's gain. */
  void forgetLevels() {
    noiseFrames = 0;
    locks.forEach(PilotLock::forgetLevel);
  }

  /** Takes a frame's pilots, which every transmitter that is in step has sent if {@code due}. */
  void read(PilotReport pilots, boolean due) {
    frame = pilots.frame;
    allSent = due && !pilots.readings.isEmpty();
    if (pilots.readings.isEmpty()) {
      return;
    }
    double weight = 1.0 / Math.min(++noiseFrames, NOISE_MEMORY_FRAMES);
    noisePower += weight * (pilots.noisePower - noisePower);
    otherPower += weight * (pilots.otherPower - otherPower);
    double floor = pilots.noisePower / layout.pilots().energy();
    int vanished = indices(PilotLock::hasVanished).size();
    mostVanished = vanished == 0 ? 0 : Math.max(mostVanished, vanished);
    int waitFrames = (mostVanished - 1) / SlipSearch.MAX_SEARCHES;
    for (int index = 0; index < locks.size(); index++) {
      PilotLock lock = locks.get(index);
      Lock before = lock.lock();
      boolean known = lock.everLocked();
      if (settings.calibrates()) {
        lock.track(frame, pilots.readings.get(index), due, floor, waitFrames);
        announceChange(index, before, known);
      } else {
        lock.observe(frame, pilots.readings.get(index));
      }
    }
    sumLevels();
  }

  private void sumLevels() {
    DoubleSummaryStatistics inBeam = new DoubleSummaryStatistics();
    DoubleSummaryStatistics known = new DoubleSummaryStatistics();
    double inBeamSquares = 0;
    double knownSquares = 0;
    for (PilotLock lock : locks) {
      if (lock.lock() == Lock.LOCKED) {
        inBeam.accept(lock.level());
        inBeamSquares += lock.level() * lock.level();
      }
      // Without calibration, one that is too faint to measure still sends, at an unknown level.
      if (settings.calibrates() ? lock.everLocked() : lock.lock() == Lock.LOCKED) {
        known.accept(lock.level());
        knownSquares += lock.level() * lock.level();
      }
    }
    levels =
        new BeamLevels(
            (int) inBeam.getCount(),
            inBeam.getSum(),
            inBeamSquares,
            (int) known.getCount(),
            known.getSum(),
            knownSquares,
            Math.max(0, known.getMax()),
            otherPower);
  }

  /** Takes what the search found of one transmitter. */
  void found(int index, Sighting find, double latencySeconds) {
    PilotLock lock = locks.get(index);
    if (find instanceof Sighting.Found beacon) {
      double waitSeconds = Math.max(MIN_PILOT_WAIT_SECONDS, 3 * latencySeconds);
      double waitFrames = waitSeconds * layout.sampleRateHz() / layout.frameSamples();
      lock.found(find, frame + SETTLE_FRAMES + (long) Math.ceil(waitFrames));
      checkClock(index, beacon);
    } else if (find instanceof Sighting.Slipped slip && lock.hasVanished()) {
      // A stream that has run dry lengthens its queue, so it acts later than it did.
      double waitSeconds = 2 * Math.max(latencySeconds, lock.latencySeconds());
      long lastFrame =
          frame + SETTLE_FRAMES + (long) Math.ceil(waitSeconds / layout.frameSeconds());
      if (!(lock.sighting() instanceof Sighting.Slipped known && SlipSearch.agree(known, slip))) {
        double millis = 1e3 * slip.lateSamples() / layout.sampleRateHz();
        log.note(String.format(Locale.ROOT, "%s slipped by %.3f ms", log.name(index), millis));
      }
      lock.found(find, lastFrame);
    }
  }

  private void checkClock(int index, Sighting.Found beacon) {
    if (clocksLocked
        && Math.abs(beacon.offsetHz()) > LOCKED_TOLERANCE_HZ + 5 * beacon.offsetErrorHz()) {
      clocksLocked = false;
      log.warn(
          String.format(
              Locale.ROOT,
              "the clocks are not locked: %s is %.0f Hz (%.2f ppm) off the receiver, so they are"
                  + " tracked as independent; check the 10 MHz cables, or set clock: independent",
              log.name(index),
              beacon.offsetHz(),
              1e6 * beacon.offsetHz() / settings.frequencyHz));
    }
  }

  /** Warns, once, of the transmitters that were never heard. */
  void nameTheUnheard() {
    List<Integer> unheard = indices(lock -> !lock.everLocked());
    if (!namedTheUnheard && !unheard.isEmpty()) {
      log.warn(Causes.unheard(unheard, log::name, settings.calibrates() && !clocksLocked));
    }
    namedTheUnheard = true;
  }

  private void announceChange(int index, Lock before, boolean known) {
    Lock now = locks.get(index).lock();
    if (now == Lock.LOCKED && before != Lock.LOCKED) {
      // Until now its beacon counted as noise.
      noiseFrames = 0;
      log.note(log.name(index) + (known ? " is back in step" : " is in step"));
    } else if (now == Lock.LOST && before == Lock.LOCKED) {
      log.warn(log.name(index) + " was lost, and had to be searched for");
    }
  }
}
