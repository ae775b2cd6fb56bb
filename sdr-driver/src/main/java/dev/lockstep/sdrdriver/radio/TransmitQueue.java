package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Pointer;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;

/**
 * Feeds libhackrf's four transfers from a ring, without locks, keeping ring and transfers together
 * at a wanted length Q.
 *
 * <p>A full transfer is Q/6, which leaves Q/3 in the ring. A pause of the whole JVM is survived
 * while the three transfers behind the finished one play: Q/2. A late producer is survived for
 * 2Q/3, because a transfer takes at most half of what the ring holds: the transfers shrink, and the
 * samples already in flight buy time. They shrink only until the newest three add up to Q/6, so
 * that the board itself never runs dry. If the ring cannot fill even that, zeros go out in place of
 * the missing samples, and those are dropped when they come: sample n always leaves at time n.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // Each counter has one writer.
final class TransmitQueue {
  private static final int TRANSFERS = 4;
  private static final int LONGEST_TRANSFER = 131_072;

  /** libhackrf pads a transfer with zeros to a multiple of 512 bytes. */
  private static final int PACKET = 256;

  private final SampleRing ring;
  private final int length;
  private final int fullTransfer;
  private final int[] inFlight = new int[TRANSFERS];

  private volatile long written;
  private volatile long completed;
  private volatile long lateSpells;
  private volatile boolean ended;
  private long handedOver;
  private int oldest;
  private boolean late;

  TransmitQueue(long wantedSamples) {
    length = (int) Math.max(wantedSamples, 6 * PACKET);
    fullTransfer = Math.min(LONGEST_TRANSFER, wholePackets(length / 6));
    ring = new SampleRing(SampleFormat.CS8, length);
  }

  private static int wholePackets(long samples) {
    return (int) (samples / PACKET * PACKET);
  }

  long limit() {
    return completed + length;
  }

  long lateSpells() {
    return lateSpells;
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
    long available = Math.max(0, written - handedOver);
    int newestTwo = inFlight[(oldest + 2) % TRANSFERS] + inFlight[(oldest + 3) % TRANSFERS];
    int shortest =
        Math.max(fullTransfer - newestTwo, Math.max(PACKET, wholePackets(fullTransfer / 8)));
    int count = Math.max(shortest, Math.min(fullTransfer, wholePackets(available / 2)));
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
    completed += finished;
    return 2 * count;
  }
}
