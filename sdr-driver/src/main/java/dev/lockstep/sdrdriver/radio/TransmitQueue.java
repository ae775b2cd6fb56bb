package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Pointer;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.sdrdriver.internal.SampleRing;
import dev.lockstep.sdrdriver.internal.Wakeup;
import java.util.function.BooleanSupplier;

/**
 * Feeds libhackrf's four transfers from a ring, without locks, keeping ring and transfers together
 * at the length Q that a {@link QueueLength} gives.
 *
 * <p>A full transfer is Q/6, which leaves Q/3 in the ring. A pause of the whole JVM is survived
 * while the three transfers behind the finished one play: Q/2. A late producer is survived for
 * 2Q/3, because a transfer takes at most half of what the ring holds: the transfers shrink, and the
 * samples already in flight buy time. They shrink only until the newest three add up to Q/6, so
 * that the board itself never runs dry. If the ring cannot fill even that, zeros go out in place of
 * the missing samples, and those are dropped when they come: sample n always leaves at time n.
 *
 * <p>A writer may run further ahead for a while. Transfers then grow, so fewer callbacks are needed
 * and a longer pause is survived, and they are back at Q/6 by the time that the surplus is used up.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // Each counter has one writer.
final class TransmitQueue {
  private static final int TRANSFERS = 4;

  /** libhackrf pads a transfer with zeros to a multiple of 512 bytes. */
  private static final int PACKET = 256;

  /**
   * The board takes samples 8,192 at a time. With this queue, the transfers in flight hold two such
   * blocks.
   */
  private static final int SHORTEST_AUTO = 3 * 8192;

  private final SampleRing ring;
  private final QueueLength length;
  private final int[] inFlight = new int[TRANSFERS];
  private final Wakeup room = new Wakeup(this::limit);

  private volatile long limit;
  private volatile long earlyLimit;
  private volatile long written;
  private volatile long completed;
  private volatile long lateSpells;
  private volatile long boardShortfalls;
  private volatile boolean ended;
  private long shortfallsHeeded;
  private volatile long handedOver;
  private int oldest;
  private boolean late;

  TransmitQueue(QueueLength length) {
    this.length = length;
    limit = length.samples();
    ring = new SampleRing(SampleFormat.CS8, length.longest());
  }

  static TransmitQueue of(RadioSettings settings, BooleanSupplier compiling) {
    long wanted = Math.round(settings.queueSeconds() * settings.sampleRateHz());
    // The very first callbacks attach their threads and load classes, which takes tens of
    // milliseconds.
    double firstSeconds =
        compiling.getAsBoolean() ? QueueLength.LONGEST_SECONDS : QueueLength.FIRST_SECONDS;
    return new TransmitQueue(
        settings.autoQueue()
            ? QueueLength.auto(settings.sampleRateHz(), SHORTEST_AUTO, firstSeconds, compiling)
            : QueueLength.fixed(Math.max(wanted, 6 * PACKET)));
  }

  private static int wholePackets(long samples) {
    return (int) (samples / PACKET * PACKET);
  }

  long limit() {
    return Math.max(limit, earlyLimit);
  }

  long played() {
    return completed;
  }

  void writeAheadUntil(long played) {
    earlyLimit =
        Math.max(earlyLimit, Math.min(played + length.samples(), completed + ring.capacity()));
  }

  long handedOver() {
    return handedOver;
  }

  int length() {
    return length.samples();
  }

  void awaitLimit(long wanted, long timeoutNanos) {
    room.await(wanted, timeoutNanos);
  }

  long lateSpells() {
    return lateSpells;
  }

  /** Takes the board's own count of underruns, from any one thread. */
  void setBoardShortfalls(long count) {
    boardShortfalls = count;
  }

  int write(IqBuffer samples, int offset, int count) {
    int taken = (int) Math.min(count, limit() - written);
    ring.put(written, samples, offset, taken);
    ended = false;
    written += taken;
    return taken;
  }

  /** Says that no more is coming, so the zeros that follow are no shortfall. */
  void end() {
    ended = true;
  }

  /** Returns whether everything written, and {@code more} samples after it, has left the host. */
  boolean hasSent(int more) {
    return completed >= written + more;
  }

  /** Refills the oldest transfer, which has just finished, and returns its new length in bytes. */
  int refill(Pointer transfer) {
    int finished = inFlight[oldest];
    int fullTransfer =
        Math.min(Quirks.HACKRF_TRANSFER_SAMPLES, wholePackets(length.attained() / 6));
    long available = Math.max(0, written - handedOver);
    int newestTwo = inFlight[(oldest + 2) % TRANSFERS] + inFlight[(oldest + 3) % TRANSFERS];
    int shortest =
        Math.max(fullTransfer - newestTwo, Math.max(PACKET, wholePackets(fullTransfer / 8)));
    int ample =
        Math.min(
            Quirks.HACKRF_TRANSFER_SAMPLES,
            wholePackets((available - 2L * fullTransfer) / TRANSFERS));
    int count =
        Math.max(shortest, Math.min(Math.max(fullTransfer, ample), wholePackets(available / 2)));
    boolean starved = available < count;
    if (starved) {
      count = fullTransfer;
      transfer.setMemory(2 * available, 2 * (count - available), (byte) 0);
      if (!late && !ended) {
        lateSpells++;
      }
    }
    late = starved;
    ring.get(handedOver, transfer, (int) Math.min(count, available));
    handedOver += count;
    inFlight[oldest] = count;
    oldest = (oldest + 1) % TRANSFERS;
    complete(finished);
    return 2 * count;
  }

  private void complete(int finished) {
    completed += finished;
    if (!ended) {
      length.update(finished, written - completed);
    }
    long shortfalls = lateSpells + boardShortfalls;
    if (shortfalls != shortfallsHeeded) {
      shortfallsHeeded = shortfalls;
      length.backOff();
    }
    long before = limit;
    limit = Math.max(before, completed + length.samples());
    room.signal(before, limit);
  }
}
