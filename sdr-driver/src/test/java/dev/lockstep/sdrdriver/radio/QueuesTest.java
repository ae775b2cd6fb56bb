package dev.lockstep.sdrdriver.radio;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Memory;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.sdrdriver.internal.SampleRing;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class QueuesTest {
  private static final int TRANSFER = 2048;
  private static final int LENGTH = 6 * TRANSFER;

  /** Sample n, which is never zero. */
  private static byte level(long n) {
    return (byte) (1 + n % 127);
  }

  /** Plays transfers as libhackrf does: four in flight, each refilled as it finishes. */
  private static final class Board {
    final TransmitQueue queue = new TransmitQueue(QueueLength.fixed(LENGTH));
    final Memory transfer = new Memory(262_144);
    final Queue<Integer> inFlight = new ArrayDeque<>();
    long written;
    long handedOver;
    long finished;
    long now;
    long zeros;
    long leastReserve = Long.MAX_VALUE;

    Board() {
      produce();
      for (int n = 0; n < 4; n++) {
        refill();
      }
    }

    void produce() {
      IqBuffer samples = new IqBuffer((int) (queue.limit() - written) + 1);
      for (int n = 0; n < samples.length(); n++) {
        samples.i()[n] = level(written + n) / 128f;
      }
      written += queue.write(samples, 0, samples.length());
      assertThat(written).isEqualTo(finished + LENGTH);
    }

    void refill() {
      int bytes = queue.refill(transfer);
      assertThat(bytes).isPositive().matches(length -> length % 512 == 0);
      byte[] sent = transfer.getByteArray(0, bytes);
      byte[] expected = new byte[bytes];
      for (int n = 0; n < bytes / 2; n++, handedOver++) {
        expected[2 * n] = handedOver < written ? level(handedOver) : 0;
        zeros += handedOver < written ? 0 : 1;
      }
      assertThat(sent).isEqualTo(expected);
      inFlight.add(bytes / 2);
    }

    /** Lets time pass with the producer asleep. */
    void play(int samples) {
      for (now += samples; finished + inFlight.element() <= now; refill()) {
        finished += inFlight.remove();
        leastReserve = Math.min(leastReserve, handedOver - finished);
      }
    }

    void playWithProducer(int samples) {
      for (int done = 0; done < samples; done += 128) {
        produce();
        play(128);
      }
    }
  }

  @Test
  void aPromptProducerLeavesHalfTheQueueInFlightAtAllTimes() {
    Board board = new Board();
    board.playWithProducer(10 * LENGTH);
    assertThat(board.zeros).isZero();
    assertThat(board.leastReserve).isEqualTo(LENGTH / 2);
  }

  @Property(tries = 30, seed = "1")
  void aProducerMayBeLateByTwoThirdsOfTheQueue(@ForAll @IntRange(max = TRANSFER) int phase) {
    Board board = new Board();
    board.playWithProducer(LENGTH + phase);
    board.produce();
    board.play(2 * LENGTH / 3 - 128);
    board.playWithProducer(3 * LENGTH);
    assertThat(board.zeros).isZero();
    assertThat(board.queue.lateSpells()).isZero();
  }

  @Property(tries = 40, seed = "1")
  void whateverThePausesSampleNLeavesAtTimeNAndTheBoardKeepsAReserve(
      @ForAll @Size(min = 1, max = 12) List<@IntRange(max = 3 * LENGTH) Integer> pauses) {
    Board board = new Board();
    for (int pause : pauses) {
      board.play(pause);
      board.produce();
    }
    assertThat(board.leastReserve).isGreaterThanOrEqualTo(TRANSFER);
    assertThat(board.queue.lateSpells() > 0).isEqualTo(board.zeros > 0);
  }

  @Test
  void silenceAfterTheEndIsNoShortfall() {
    Board board = new Board();
    board.queue.end();
    board.play(LENGTH - 1);
    assertThat(board.queue.hasSent(0)).isFalse();
    board.play(2 * TRANSFER);
    assertThat(board.queue.hasSent(0)).isTrue();
    assertThat(board.queue.lateSpells()).isZero();
  }

  @Test
  void aFullReceiveQueueDropsWholeTransfersAndCountsEachSpellOnce() {
    ReceiveQueue queue = new ReceiveQueue(new SampleRing(SampleFormat.CS8, 5));
    Memory transfer = new Memory(4);
    IqBuffer read = new IqBuffer(7);
    for (int n = 1; n <= 5; n++) {
      if (n == 5) {
        assertThat(queue.read(read, 0, 3)).isEqualTo(3);
      }
      transfer.setMemory(0, 4, (byte) (16 * n));
      queue.add(transfer, 2);
    }
    assertThat(queue.read(read, 3, 4)).isEqualTo(3);
    assertThat(read.q()).containsExactly(0.125f, 0.125f, 0.25f, 0.25f, 0.625f, 0.625f, 0);
    assertThat(queue.overflows()).isOne();
  }
}
