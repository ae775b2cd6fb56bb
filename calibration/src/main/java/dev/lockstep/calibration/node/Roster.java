package dev.lockstep.calibration.node;

import dev.lockstep.calibration.node.TransmitterHealth.Lock;
import dev.lockstep.calibration.sync.internal.BeaconSearch;
import dev.lockstep.calibration.sync.internal.PilotReader;
import dev.lockstep.dsp.IqBuffer;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The receiver's view of all transmitters: who is heard, and when the message may start. */
final class Roster {
  /** Boards on one clock may still differ by a few tuning steps. */
  private static final double LOCKED_TOLERANCE_HZ = 100;

  private static final double MIN_PILOT_WAIT_SECONDS = 1;
  private static final int SETTLE_FRAMES = 3;
  private static final int NOISE_MEMORY_FRAMES = 16;

  private final Plan plan;
  private final Announcer announcer;
  private final PilotReader reader;
  private final List<PilotLock> locks;
  private boolean clocksLocked;
  private @Nullable Schedule schedule;
  private double firstLockSeconds = Double.NaN;
  private boolean namedTheUnheard;
  private long frame;
  private long noiseFrames;
  private double noisePower;
  private double otherPower;

  Roster(Plan plan, Announcer announcer) {
    this.plan = plan;
    this.announcer = announcer;
    reader = new PilotReader(plan.pilots());
    locks = IntStream.range(0, plan.transmitters()).mapToObj(PilotLock::new).toList();
    clocksLocked = plan.sharedClock();
    schedule = plan.calibrates() ? null : Schedule.AT_ONCE;
  }

  boolean clocksLocked() {
    return clocksLocked;
  }

  @Nullable Schedule schedule() {
    return schedule;
  }

  /** Returns the received power with no message: noise, DC and carrier leak. */
  double backgroundPower() {
    return otherPower;
  }

  /**
   * Returns the amplitude of a perfect beam from the transmitters that are heard. Without
   * calibration the others send the message too, at levels that are not known, so then there is no
   * answer.
   */
  double idealAmplitude() {
    double unheard = plan.calibrates() ? 0 : Double.NaN;
    double sum = 0;
    for (PilotLock lock : locks) {
      sum += lock.lock() == Lock.LOCKED ? lock.level() : unheard;
    }
    return sum;
  }

  boolean isMissing(int index) {
    return locks.get(index).sighting() instanceof Sighting.Missing;
  }

  boolean anyMissing() {
    for (int index = 0; index < locks.size(); index++) {
      if (isMissing(index)) {
        return true;
      }
    }
    return false;
  }

  List<Sighting> sightings() {
    return plan.calibrates() ? locks.stream().map(PilotLock::sighting).toList() : List.of();
  }

  List<TransmitterHealth> health() {
    double messagePower = plan.message().rms() * plan.message().rms();
    return locks.stream().map(lock -> lock.health(messagePower, noisePower)).toList();
  }

  void report(TransmitterStatus status) {
    if (status.index() >= 0 && status.index() < locks.size()) {
      locks.get(status.index()).report(status);
    }
  }

  /** Takes a frame's pilots, which were complete by the end of {@code slot}. */
  void readPilots(long slot, IqBuffer burst) {
    frame = slot / plan.slotsPerFrame();
    reader.read(frame, burst);
    if (!Double.isFinite(reader.variance())) {
      return;
    }
    double weight = 1.0 / Math.min(++noiseFrames, NOISE_MEMORY_FRAMES);
    noisePower += weight * (reader.noisePower() - noisePower);
    otherPower += weight * (reader.otherPower() - otherPower);
    for (int index = 0; index < locks.size(); index++) {
      PilotLock lock = locks.get(index);
      Lock before = lock.lock();
      boolean known = lock.everLocked();
      if (plan.calibrates()) {
        lock.track(frame, reader.reading(index), reader.variance());
        announceChange(index, before, known);
      } else {
        lock.observe(reader.reading(index), reader.readingOnTime(index), reader.variance());
      }
    }
    decideStart(slot);
  }

  void found(BeaconSearch.Fix fix, int index) {
    double waitSeconds = Math.max(MIN_PILOT_WAIT_SECONDS, 3 * plan.latencySeconds());
    double waitFrames = waitSeconds * plan.sampleRateHz() / plan.frameSamples();
    locks.get(index).found(fix, frame + SETTLE_FRAMES + (long) Math.ceil(waitFrames));
    if (clocksLocked && Math.abs(fix.offsetHz()) > LOCKED_TOLERANCE_HZ + 5 * fix.offsetErrorHz()) {
      clocksLocked = false;
      announcer.warn(
          String.format(
              Locale.ROOT,
              "the clocks are not locked: %s is %.0f Hz (%.2f ppm) off the receiver, so they are"
                  + " tracked as independent; check the 10 MHz cables, or set clock: independent",
              announcer.name(index),
              fix.offsetHz(),
              1e6 * fix.offsetHz() / plan.experiment().frequencyHz()));
    }
  }

  /** Warns, once, of each transmitter that was never heard. */
  void nameTheUnheard() {
    if (namedTheUnheard) {
      return;
    }
    namedTheUnheard = true;
    for (int index = 0; index < locks.size(); index++) {
      if (!locks.get(index).everLocked()) {
        announcer.warn(
            announcer.name(index)
                + " cannot be heard; check its antenna or cable, its gain and its feedback link");
      }
    }
  }

  private void announceChange(int index, Lock before, boolean known) {
    Lock now = locks.get(index).lock();
    if (now == Lock.LOCKED && before != Lock.LOCKED) {
      // Until now its beacon counted as noise.
      noiseFrames = 0;
      announcer.note(announcer.name(index) + (known ? " is back in step" : " is in step"));
    } else if (now == Lock.LOST && before == Lock.LOCKED) {
      announcer.warn(announcer.name(index) + " can no longer be heard; searching for it");
    }
  }

  /** Starts the message once all are in step, or when the rest have been waited for long enough. */
  private void decideStart(long slot) {
    if (schedule != null) {
      return;
    }
    int[] inStep =
        IntStream.range(0, locks.size()).filter(i -> locks.get(i).lock() == Lock.LOCKED).toArray();
    if (inStep.length == 0) {
      return;
    }
    double seconds = slot * plan.slotSeconds();
    if (Double.isNaN(firstLockSeconds)) {
      firstLockSeconds = seconds;
    }
    double patience =
        Math.min(
            plan.experiment().calibration().timeoutSeconds(),
            plan.experiment().durationSeconds() / 2);
    if (inStep.length == locks.size() || seconds - firstLockSeconds >= patience) {
      nameTheUnheard();
      long notice =
          plan.loopSetup().feedbackDelaySlots() + (long) SETTLE_FRAMES * plan.slotsPerFrame();
      schedule = new Schedule(slot + 1 + notice, inStep[0]);
    }
  }
}
