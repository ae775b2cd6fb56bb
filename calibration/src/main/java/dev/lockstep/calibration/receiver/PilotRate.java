package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.FeedbackPart;
import java.util.List;

/**
 * Sets how often pilots are sent. They cost gain, and so does a phase that strays between them; the
 * rate doubles or halves to keep the two in balance. How far the phases stray is measured, so it
 * follows the oscillators' noise and the room's movement alike.
 */
final class PilotRate {
  private static final int MEMORY_PILOTS = 16;

  /**
   * Twice the interval multiplies the stray's variance by up to 8, for a random walk of frequency.
   */
  private static final double GROWTH = 8;

  /** The common phase costs no gain, but its turns must stay countable. In rad². */
  private static final double MAX_COMMON_STRAY = 0.1;

  /** A fall of the beam's power to this share of its usual asks for pilots at once. */
  private static final double ALARM_SHARE = 0.8;

  private static final double QUICK_SLOTS = 4;
  private static final double USUAL_SLOTS = 256;

  /** The gain that pilots cost if every frame has them. */
  private final double cost;

  private int interval = 1;
  private int oldInterval = 1;
  private long obeyedFrame;
  private int pilots;
  private double loss;
  private double commonStray;
  private double quickSquare;
  private double usualSquare;

  PilotRate(FrameLayout layout) {
    double energy = layout.pilots().energy();
    cost =
        energy / (energy + Message.NOMINAL_RMS * Message.NOMINAL_RMS * layout.frameSamples()) / 2;
  }

  int interval() {
    return interval;
  }

  /** Returns whether every transmitter that is in step must have sent a frame's pilots. */
  boolean isDue(long frame) {
    return frame % (frame < obeyedFrame ? Math.max(interval, oldInterval) : interval) == 0;
  }

  /** Takes the beam's power in one slot. */
  void watch(double beamSquare) {
    quickSquare += (beamSquare - quickSquare) / QUICK_SLOTS;
    usualSquare += (beamSquare - usualSquare) / USUAL_SLOTS;
  }

  /** Takes a frame's pilots. A change is obeyed within {@code noticeFrames}. */
  void update(long frame, List<PilotLock> locks, long noticeFrames) {
    boolean trouble = quickSquare < ALARM_SHARE * usualSquare;
    if (isDue(frame)) {
      trouble |=
          !locks.stream().allMatch(lock -> lock.wasHeardIn(frame))
              || measure(locks) > GROWTH * cost;
    }
    int wanted = interval;
    if (trouble) {
      wanted = 1;
      pilots = 0;
    } else if (pilots >= MEMORY_PILOTS) {
      if (loss > 2 * cost / interval || commonStray > MAX_COMMON_STRAY) {
        wanted = Math.max(1, interval / 2);
      } else if (GROWTH * loss < cost / interval && GROWTH * commonStray < MAX_COMMON_STRAY) {
        wanted = Math.min(FeedbackPart.PilotInterval.MAX_FRAMES, 2 * interval);
      }
    }
    if (wanted != interval) {
      oldInterval = frame < obeyedFrame ? Math.max(interval, oldInterval) : interval;
      interval = wanted;
      obeyedFrame = frame + noticeFrames;
      pilots = 0;
    }
  }

  /** Returns the gain that the phases' strays since their last pilots cost. */
  private double measure(List<PilotLock> locks) {
    double i = 0;
    double q = 0;
    double sum = Double.MIN_NORMAL;
    for (PilotLock lock : locks) {
      i += lock.level() * StrictMath.cos(lock.turnRad());
      q += lock.level() * StrictMath.sin(lock.turnRad());
      sum += lock.level();
    }
    // A turn between two pilots holds the errors of both.
    double now = (1 - Math.sqrt(i * i + q * q) / sum) / 2;
    double weight = 1.0 / Math.min(++pilots, MEMORY_PILOTS);
    loss += weight * (now - loss);
    commonStray += weight * (Math.pow(StrictMath.atan2(q, i), 2) - commonStray);
    return now;
  }
}
