package dev.lockstep.sdrdriver.radio;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Memory;
import dev.lockstep.dsp.IqBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The queue of {@code queue: auto} against a board that plays at 8 MS/s. Times are in ms. */
class AutoQueueTest {
  private static final int MILLISECOND = 8000;
  private static final int STEP = MILLISECOND / 10;

  private boolean compiling;
  private final TransmitQueue queue =
      TransmitQueue.of(RadioSettings.builder(915e6, 8e6).autoQueue().build(), () -> compiling);
  private final Memory transfer = new Memory(262_144);
  private final IqBuffer zeros = new IqBuffer(1 << 20);
  private final Queue<Integer> inFlight = new ArrayDeque<>();
  private long finished;
  private long now;

  AutoQueueTest() {
    queue.write(zeros, 0, zeros.length());
    for (int n = 0; n < 4; n++) {
      inFlight.add(queue.refill(transfer) / 2);
    }
  }

  private void pause(double millis) {
    for (now += (long) (millis * MILLISECOND); finished + inFlight.element() <= now; ) {
      long limit = queue.limit();
      finished += inFlight.remove();
      inFlight.add(queue.refill(transfer) / 2);
      assertThat(queue.limit() >= limit).as("the limit never falls").isTrue();
    }
  }

  private void work(double millis) {
    for (int done = 0; done < millis * MILLISECOND; done += STEP) {
      queue.write(zeros, 0, zeros.length());
      pause((double) STEP / MILLISECOND);
    }
  }

  private double lengthMillis() {
    return (double) queue.length() / MILLISECOND;
  }

  @Test
  void aPromptWriterGetsDownToSixMillisecondsWithNoShortfall() {
    work(1000);
    assertThat(lengthMillis()).isBetween(6.0, 10.0);
    work(2200);
    assertThat(lengthMillis()).isEqualTo(6.0);
    assertThat(queue.lateSpells()).isZero();
  }

  @Test
  void roomIsKeptForAsLongAsTheJvmIsCompiling() {
    compiling = true;
    work(1400);
    assertThat(lengthMillis()).isEqualTo(40);
    work(3000);
    pause(7);
    work(10);
    assertThat(lengthMillis()).isGreaterThanOrEqualTo(16);
    assertThat(queue.lateSpells()).isZero();
    compiling = false;
    work(9000);
    assertThat(lengthMillis()).isLessThan(7);
  }

  @Test
  void aWriterMayRunAheadAndThenRestWithNoShortfallAndNoLongerQueue() {
    work(3200);
    for (int frame = 0; frame < 50; frame++) {
      long until = queue.played() + 13 * MILLISECOND;
      queue.writeAheadUntil(until);
      assertThat(queue.limit()).isEqualTo(until + 6 * MILLISECOND);
      queue.write(zeros, 0, zeros.length());
      pause(12);
      work(4);
    }
    assertThat(queue.lateSpells()).isZero();
    assertThat(lengthMillis()).isEqualTo(6.0);
    queue.writeAheadUntil(Integer.MAX_VALUE);
    assertThat(queue.limit() - queue.played()).as("the ring's length").isEqualTo(100 * MILLISECOND);
  }

  @Test
  void pausesThatGrowRaiseTheQueueBeforeItRunsDryAndItComesBackAfterThem() {
    work(3000);
    for (double millis = 1; millis < 20; millis *= 1.05) {
      pause(millis);
      work(10);
    }
    assertThat(lengthMillis()).isBetween(30.0, 70.0);
    work(1000);
    assertThat(lengthMillis()).isBetween(14.0, 16.0);
    work(5000);
    assertThat(lengthMillis()).isLessThan(10);
    assertThat(queue.lateSpells()).isZero();
  }

  @Test
  void aPauseThatRecursIsLearnt() {
    long early = 0;
    for (int spell = 0; spell < 12; spell++) {
      early = spell == 5 ? queue.lateSpells() : early;
      work(1000);
      pause(10);
    }
    assertThat(early).isPositive();
    assertThat(queue.lateSpells()).isLessThanOrEqualTo(early + 1);
    assertThat(lengthMillis()).isLessThan(35);
  }

  @Test
  void anUnderrunOfTheBoardDoublesTheQueueAtOnce() {
    work(1000);
    double before = lengthMillis();
    queue.setBoardShortfalls(1);
    work(before / 3);
    assertThat(lengthMillis() / before).isBetween(1.9, 2.0);
  }

  @Test
  @Timeout(30)
  void aSleepingWriterIsWokenWhenItsLimitIsReached() throws InterruptedException {
    long wanted = queue.limit() + 20 * MILLISECOND;
    Thread writer =
        new Thread(
            () -> {
              while (queue.limit() < wanted) {
                queue.awaitLimit(wanted, Long.MAX_VALUE);
              }
            });
    writer.start();
    while (writer.getState() != Thread.State.TIMED_WAITING) {
      Thread.sleep(1);
    }
    work(50);
    writer.join();
    assertThat(queue.limit()).isGreaterThanOrEqualTo(wanted);
  }
}
