package dev.lockstep.calibration.loop;

/**
 * Tells when a receiver has fallen behind its radio, and when that, or the transmitters' running
 * dry, shows that the computer is too slow. Time is counted in the radio's samples.
 */
final class Overload {
  /** Work that gave way comes back after this long without a backlog. */
  private static final double CALM_SECONDS = 0.05;

  /** The transmitters' measures of the latency have forgotten a backlog after this long. */
  private static final double SETTLED_SECONDS = 0.25;

  /** A pause of the collector or the disk is forgiven, but not this much lateness in all. */
  private static final double TOLERATED_SECONDS = 0.5;

  /** Lateness is forgiven at this share of the time spent on time. */
  private static final double FORGIVENESS = 0.25;

  /** A queue that finds its length may run dry once or twice on the way. */
  private static final int TOLERATED_SHORTFALLS = 2;

  /** Code is still being compiled in this time, so it says little about the computer. */
  private static final double START_SECONDS = 1.5;

  private final double rateHz;
  private final long usualBacklog;
  private long last;
  private long behindUntil;
  private long earlyShortfalls;
  private double lateSeconds;

  /** Takes the most samples that wait for a receiver that keeps up: one lump of the radio's. */
  Overload(double rateHz, long usualBacklog) {
    this.rateHz = rateHz;
    this.usualBacklog = usualBacklog;
  }

  /** Takes the samples that have been handled and those that wait, and says if it is behind. */
  boolean isBehind(long handled, long backlog) {
    boolean late = backlog > usualBacklog;
    double seconds = (double) (handled - last) / rateHz;
    last = handled;
    lateSeconds = Math.max(0, lateSeconds + (late ? seconds : -FORGIVENESS * seconds));
    behindUntil = late ? handled + Math.round(CALM_SECONDS * rateHz) : behindUntil;
    return handled < behindUntil;
  }

  /** Returns whether it has been behind so lately that the measured latency still shows it. */
  boolean wasLatelyBehind() {
    return behindUntil > 0 && last < behindUntil + SETTLED_SECONDS * rateHz;
  }

  /** Takes the fewest shortfalls of any transmitter: one board alone has a fault of its own. */
  boolean isTooSlow(long shortfalls) {
    if (last < START_SECONDS * rateHz) {
      earlyShortfalls = shortfalls;
      lateSeconds = 0;
    }
    return lateSeconds > TOLERATED_SECONDS || shortfalls - earlyShortfalls > TOLERATED_SHORTFALLS;
  }
}
