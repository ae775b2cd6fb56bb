package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.MeasuredLatency;
import dev.lockstep.calibration.node.Schedule;
import dev.lockstep.calibration.node.TransmitterHealth.Lock;
import org.jspecify.annotations.Nullable;

/** Decides when calibration ends, and what latency the algorithm is then to allow for. */
final class StartDecision {
  /** A computer that is still behind after this long will not catch up by waiting. */
  private static final double LONGEST_HOLD_SECONDS = 2;

  private final FrameLayout layout;
  private final double passingLatencySeconds;
  private double firstReadySeconds = Double.NaN;
  private volatile boolean held;
  private final Roster roster;
  private final double patienceSeconds;
  private int delaySlots;
  private @Nullable Schedule schedule;
  private double firstLockSeconds = Double.NaN;

  StartDecision(Controller.Builder settings, Roster roster) {
    this.roster = roster;
    layout = settings.layout;
    patienceSeconds = settings.patienceSeconds;
    passingLatencySeconds = settings.passingLatencySeconds;
    delaySlots = settings.setup.feedbackDelaySlots();
    schedule = settings.calibrates() ? null : Schedule.AT_ONCE;
  }

  @Nullable Schedule schedule() {
    return schedule;
  }

  int delaySlots() {
    return delaySlots;
  }

  /** Returns how many slots ahead something must be announced, for every transmitter to hear it. */
  long noticeSlots() {
    return delaySlots + (long) Roster.SETTLE_FRAMES * layout.slotsPerFrame();
  }

  /** Returns whether all are in step, or the rest have been waited for long enough. */
  boolean isReady(long slot) {
    int inStep = roster.levels().inBeam();
    double seconds = slot * layout.slotSeconds();
    if (inStep > 0 && Double.isNaN(firstLockSeconds)) {
      firstLockSeconds = seconds;
    }
    return inStep == layout.transmitters()
        || (inStep > 0 && seconds - firstLockSeconds >= patienceSeconds);
  }

  void hold(boolean wanted) {
    held = wanted;
  }

  /** Ends calibration, unless that is held back. */
  void start(long slot) {
    double now = slot * layout.slotSeconds();
    firstReadySeconds = Double.isNaN(firstReadySeconds) ? now : firstReadySeconds;
    if (held && now - firstReadySeconds < LONGEST_HOLD_SECONDS) {
      return;
    }
    roster.nameTheUnheard();
    if (layout.version() > 1) {
      double seconds =
          roster.locks().stream().mapToDouble(PilotLock::latencySeconds).max().orElse(0)
              - passingLatencySeconds;
      delaySlots = MeasuredLatency.delaySlots(seconds / layout.slotSeconds(), delaySlots);
    }
    int single = roster.indices(lock -> lock.lock() == Lock.LOCKED).get(0);
    schedule = new Schedule(slot + 1 + noticeSlots(), single);
  }
}
