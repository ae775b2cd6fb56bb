package dev.lockstep.calibration.data;

import dev.lockstep.calibration.data.internal.IncomingFile;
import dev.lockstep.calibration.data.internal.Reception;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;

/** How far a transfer has come, or how it ended. Immutable. */
public final class DataProgress {
  static final DataProgress NONE = new DataProgress();

  private static final int MAX_GAPS = 100;

  /**
   * Bytes of the file that have not come.
   *
   * @param start the first of them, counted from 0
   * @param end the byte after the last
   */
  public record Gap(long start, long end) {}

  private final long bytes;
  private final long fileBytes;
  private final boolean ended;
  private final boolean complete;
  private final long packets;
  private final long packetsLost;
  private final long samples;
  private final double snrDb;
  private final String shortfall;
  private final List<Gap> missing;

  private DataProgress() {
    bytes = 0;
    fileBytes = -1;
    ended = false;
    complete = false;
    packets = 0;
    packetsLost = 0;
    samples = 0;
    snrDb = Double.NaN;
    shortfall = "";
    missing = List.of();
  }

  DataProgress(
      IncomingFile file, Reception reception, double now, double perSymbol, boolean ended) {
    this.ended = ended;
    bytes = file.bytesHeld();
    fileBytes = file.fileBytes();
    complete = ended && file.isProven();
    packets = reception.packets();
    packetsLost = reception.packetsLost(now);
    samples = Math.round(reception.duration(now) * perSymbol);
    snrDb = reception.snrDb();
    shortfall = ended && !complete ? file.shortfall() : "";
    List<Gap> gaps = new ArrayList<>();
    if (ended) {
      for (Iterator<long[]> all = file.gaps(); all.hasNext() && gaps.size() < MAX_GAPS; ) {
        long[] gap = all.next();
        gaps.add(new Gap(gap[0], gap[1]));
      }
    }
    missing = List.copyOf(gaps);
  }

  /** Returns how many of the file's bytes have come. */
  public long bytes() {
    return bytes;
  }

  /** Returns the file's length, once a packet has told it. */
  public OptionalLong fileBytes() {
    return fileBytes < 0 ? OptionalLong.empty() : OptionalLong.of(fileBytes);
  }

  /** Says whether the receiver has stopped, and its files are as they will stay. */
  public boolean ended() {
    return ended;
  }

  /** Says whether the hash has proved the file whole, and it has its name. */
  public boolean complete() {
    return complete;
  }

  /** Returns how many packets passed their CRC, repeats included. */
  public long packets() {
    return packets;
  }

  /** Returns how many periods brought no packet. */
  public long packetsLost() {
    return packetsLost;
  }

  /** Returns the samples from the message's start to now, or to the end of the last packet. */
  public long samples() {
    return samples;
  }

  /** Returns the Es/N0 of the last ten or so preambles, in dB, or NaN before the first. */
  public double snrDb() {
    return snrDb;
  }

  /** Returns a few words on why the transfer ended incomplete. Otherwise it is empty. */
  public String shortfall() {
    return shortfall;
  }

  /** Returns the first hundred gaps, once the transfer has ended. The list on disk has them all. */
  public List<Gap> missing() {
    return missing;
  }
}
