package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.PacketCode.SYMBOLS;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The receiver's choice of a packet for each period: the lowest that it neither holds nor expects.
 * A choice is never changed, so transmitters that hear different requests still agree.
 */
public final class Scheduler {
  /** The longest lead, in symbols. Half of a request's periods leaves room for the rest. */
  public static final long MAX_LEAD_SYMBOLS = (long) SYMBOLS * Request.MAX_PERIODS / 2;

  /** Packets that are already on their way are ordered twice only in a request this short. */
  private static final int SHORT_BYTES = 24;

  /** What a request may grow by with no new run, as its first numbers get longer. */
  private static final int SPARE_BYTES = 16;

  private final IncomingFile file;
  private final double leadSymbols;
  private final int[] ordered = new int[Request.MAX_PERIODS];

  /** The packets that are held, or ordered for a period that has not ended. */
  private final BitSet covered = new BitSet(Packet.MAX_PACKETS);

  private long fixed;
  private long ended;
  private int last = -1;
  private int generation;

  /** Makes a scheduler that fixes each period {@code leadSymbols} before it starts. */
  public Scheduler(IncomingFile file, double leadSymbols) {
    this.file = file;
    this.leadSymbols = leadSymbols;
  }

  /** Returns the request at a time in symbols. Times must rise, by less than the longest lead. */
  public byte[] request(double now) {
    if (generation != file.generation()) {
      generation = file.generation();
      covered.clear();
    }
    for (; ended < Math.min(fixed, Reception.periodsEnded(now)); ended++) {
      int number = ordered[slot(ended)];
      if (number < Packet.MAX_PACKETS && !file.holds(number)) {
        covered.clear(number);
      }
    }
    long first = Math.min(fixed, (long) (now / SYMBOLS));
    int size = encode(first).length;
    for (long horizon = (long) ((now + leadSymbols) / SYMBOLS); fixed <= horizon; fixed++) {
      int number = choose(size);
      size += number == last + 1 ? 0 : Request.RUN_BYTES;
      if (number < Packet.MAX_PACKETS) {
        covered.set(number);
      }
      ordered[slot(fixed)] = number;
      last = number;
    }
    return encode(first);
  }

  /** Going on with the last run costs no bytes, so that is the choice when a request is full. */
  private int choose(int size) {
    int following = (last + 1) % (1 << Request.NUMBER_BITS);
    if (size + Request.RUN_BYTES + SPARE_BYTES > Request.MAX_BYTES) {
      return following;
    }
    int packets = file.isKnown() ? file.packets() : Packet.MAX_PACKETS;
    int wanted = covered.nextClearBit(file.nextMissing(0));
    while (wanted < packets && file.holds(wanted)) {
      covered.set(wanted);
      wanted = covered.nextClearBit(wanted);
    }
    if (wanted < packets) {
      return wanted;
    }
    if (size > SHORT_BYTES) {
      return following;
    }
    int again = file.nextMissing(following);
    return again < packets ? again : file.nextMissing(0);
  }

  private byte[] encode(long first) {
    int[] numbers = new int[(int) (fixed - first)];
    Arrays.setAll(numbers, n -> ordered[slot(first + n)]);
    return new Request(first, numbers).bytes();
  }

  private static int slot(long period) {
    return (int) (period % Request.MAX_PERIODS);
  }
}
