package dev.lockstep.calibration.node;

import dev.lockstep.calibration.frame.FrameLayout;
import java.util.function.LongBinaryOperator;

/**
 * Learns until when no feedback will come. A receiving radio delivers its samples in lumps, so
 * feedback comes in bursts, 16 ms apart for a HackRF at 8 MS/s. What a transmitter makes between
 * two bursts can be no fresher for being made late, and costs half as much if it is made in one go.
 *
 * <p>Time is the count of samples that the transmitter's radio has played.
 */
final class FeedbackRhythm {
  /** The earliest of this many bursts is expected again. Delays only ever make one later. */
  private static final int BURSTS = 8;

  /**
   * It looks again this long before that, since it looks, and so measures, only once a millisecond.
   */
  private static final double GUARD_SECONDS = 2e-3;

  private final int slotSamples;
  private final long guard;

  /**
   * For each burst: how long after the start of the last slot before it, and of the lull, it came.
   */
  private final long[] sinceSlot = new long[BURSTS];

  private final long[] sinceLull = new long[BURSTS];
  private long bursts;
  private long slot = -1;
  private long newsAt;
  private long lullFrom = -1;
  private long quietUntil;
  private long lookedAt;

  FeedbackRhythm(FrameLayout layout) {
    slotSamples = layout.slotSamples();
    guard = Math.round(GUARD_SECONDS * layout.sampleRateHz());
  }

  /**
   * Takes the latest slot that a look at the link has shown, and returns until when none will come.
   */
  long look(long latestSlot, long now) {
    if (latestSlot != slot) {
      if (latestSlot < slot) {
        bursts = 0;
      } else if (lullFrom >= 0) {
        // If this is the first look since the lull began, it has come sooner than was foretold.
        note(lookedAt < quietUntil ? Math.min(now, quietUntil) : now);
      }
      slot = latestSlot;
      newsAt = now;
      lullFrom = -1;
      quietUntil = 0;
    } else if (lullFrom < 0 && slot >= 0 && now > newsAt) {
      lullFrom = now;
      if (bursts >= BURSTS) {
        long expected = slot * slotSamples + extreme(sinceSlot, Math::min);
        // A receiver that catches up is ahead of its earlier times, but makes no longer lull.
        quietUntil = Math.min(expected, now + extreme(sinceLull, Math::max)) - guard;
      }
    }
    lookedAt = now;
    return quietUntil;
  }

  private void note(long arrival) {
    int place = (int) (bursts++ % BURSTS);
    sinceSlot[place] = arrival - slot * slotSamples;
    sinceLull[place] = arrival - lullFrom;
  }

  private static long extreme(long[] values, LongBinaryOperator choice) {
    long chosen = values[0];
    for (long value : values) {
      chosen = choice.applyAsLong(chosen, value);
    }
    return chosen;
  }
}
