package dev.lockstep.calibration.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.calibration.frame.FrameLayout;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A transmitter looks once a millisecond, unless it has written ahead. Times are in milliseconds.
 */
class FeedbackRhythmTest {
  private static final int MILLISECOND = 8000;

  private final FeedbackRhythm rhythm = new FeedbackRhythm(FrameLayout.builder(8e6, 4).build());
  private int now = 100;
  private long slot = -1;
  private int looks;
  private int longestWait;

  /** Takes when each slot's feedback arrives, and counts the looks and the longest wait for one. */
  private void run(int millis, IntUnaryOperator arrivalOfSlot) {
    looks = 0;
    longestWait = 0;
    for (int end = now + millis; now < end; looks++) {
      while (arrivalOfSlot.applyAsInt((int) slot + 1) <= now) {
        longestWait = Math.max(longestWait, now - arrivalOfSlot.applyAsInt((int) ++slot));
      }
      now = Math.max(now, (int) (rhythm.look(slot, (long) now * MILLISECOND) / MILLISECOND)) + 1;
    }
  }

  private static IntUnaryOperator inBursts(int slots, int delay) {
    return slot -> (slot / slots + 1) * slots + delay;
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 16, 64})
  void betweenBurstsItLooksOnlyAFewTimesAndKeepsNoFeedbackWaiting(int slots) {
    run(1000, inBursts(slots, 3));
    run(100 * slots, inBursts(slots, 3));
    assertThat(looks).isBetween(100, 401);
    assertThat(longestWait).isZero();
  }

  @Test
  void steadyFeedbackIsLookedForAllTheTime() {
    run(1000, inBursts(1, 3));
    assertThat(looks).isEqualTo(1000);
  }

  @Test
  void burstsThatComeSoonerAreSoonExpectedSooner() {
    run(1000, inBursts(16, 10));
    run(150, inBursts(16, 2));
    assertThat(longestWait).isBetween(1, 8);
    run(1000, inBursts(16, 2));
    assertThat(longestWait).isZero();
  }
}
