package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.Packet.PAYLOAD_BYTES;

import dev.lockstep.sdrdriver.internal.files.FileErrors;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.BitSet;
import java.util.Iterator;
import java.util.stream.Stream;

/**
 * Puts packets in their places in a file on disk, and checks its hash. The memory that it takes is
 * fixed, and the file can grow no faster than packets could have come.
 */
public final class IncomingFile implements AutoCloseable {
  /** How far a packet's number may be ahead of the time, for a listener that starts late: 2 MiB. */
  private static final int AHEAD_PACKETS = 4096;

  private final Path path;
  private final RandomAccessFile file;
  private final BitSet held = new BitSet(Packet.MAX_PACKETS);
  private final MessageDigest digest = DataFiles.sha256();
  private final byte[] buffer = new byte[PAYLOAD_BYTES];

  private long fileId;
  private long fileBytes = -1;
  private int count;
  private long bytesHeld;
  private int generation;

  /** Every packet before this one is held and hashed. */
  private int hashed;

  /** Packets of another file since the last one of this. */
  private int strangers;

  private boolean proven;

  /** Opens an empty file. */
  public IncomingFile(Path path) {
    this.path = path;
    try {
      file = new RandomAccessFile(path.toFile(), "rw");
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }

  /**
   * Stores a valid packet, and says whether it was new. The first packet names the file. Another
   * file takes its place only with more packets in a row than are held.
   *
   * @param periods how many packets the stream has had time for
   */
  boolean add(Packet packet, long periods) {
    int number = packet.number();
    if (number > periods + AHEAD_PACKETS || isFull()) {
      return false;
    }
    try {
      if (!isKnown() || packet.fileId() != fileId) {
        if (++strangers <= count) {
          return false;
        }
        begin(packet);
      }
      strangers = 0;
      if (held.get(number)) {
        return false;
      }
      file.seek((long) number * PAYLOAD_BYTES);
      file.write(packet.bytes, Packet.PAYLOAD_AT, PAYLOAD_BYTES);
      held.set(number);
      count++;
      bytesHeld += fileBytesIn(number);
      hashOnward();
      return true;
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }

  private void begin(Packet packet) throws IOException {
    fileId = packet.fileId();
    fileBytes = packet.fileBytes();
    generation += count > 0 ? 1 : 0;
    count = 0;
    bytesHeld = 0;
    hashed = 0;
    held.clear();
    digest.reset();
    file.setLength(0);
  }

  /** Hashes what is on the disk as the gaps close, so that the end needs no long pause. */
  private void hashOnward() throws IOException {
    file.seek((long) hashed * PAYLOAD_BYTES);
    for (; held.get(hashed); hashed++) {
      file.readFully(buffer);
      digest.update(buffer, 0, fileBytesIn(hashed));
    }
    if (isFull()) {
      byte[] stated = new byte[Packet.HASH_BYTES];
      file.seek(fileBytes);
      file.readFully(stated);
      proven = MessageDigest.isEqual(stated, digest.digest());
    }
  }

  private int fileBytesIn(int number) {
    return (int) Math.max(0, Math.min(PAYLOAD_BYTES, fileBytes - (long) number * PAYLOAD_BYTES));
  }

  /** Says whether any packet has come, and with it the file's length. */
  boolean isKnown() {
    return fileBytes >= 0;
  }

  /** Says whether every packet has come. */
  public boolean isFull() {
    return isKnown() && count == packets();
  }

  /** Says whether every packet has come and the hash is right. */
  public boolean isProven() {
    return proven;
  }

  /** Returns the file's length, or −1 before the first packet. */
  public long fileBytes() {
    return fileBytes;
  }

  /** Returns how many of the file's bytes have come. */
  public long bytesHeld() {
    return bytesHeld;
  }

  int packets() {
    return Packet.count(fileBytes);
  }

  boolean holds(int number) {
    return held.get(number);
  }

  int nextMissing(int from) {
    return held.nextClearBit(Math.max(from, hashed));
  }

  /** Returns how often another file has taken this one's place. */
  int generation() {
    return generation;
  }

  /** Returns each gap in the file as its first byte and the byte after its last. */
  public Iterator<long[]> gaps() {
    return Stream.iterate(gapFrom(0), gap -> gap[0] < fileBytes, gap -> gapFrom(gap[1])).iterator();
  }

  private long[] gapFrom(long offset) {
    int first = nextMissing((int) ((offset + PAYLOAD_BYTES - 1) / PAYLOAD_BYTES));
    int next = held.nextSetBit(first);
    long end = next < 0 ? fileBytes : Math.min(fileBytes, (long) next * PAYLOAD_BYTES);
    return new long[] {(long) first * PAYLOAD_BYTES, end};
  }

  /** Says in a few words why the file is not whole. */
  public String shortfall() {
    if (!isKnown()) {
      return "no packet arrived";
    }
    if (isFull()) {
      return "every packet arrived but the SHA-256 is wrong, as when a file changes while it is sent";
    }
    return bytesHeld == fileBytes
        ? "the packet with the SHA-256 is missing, so the bytes are not proven"
        : (fileBytes - bytesHeld) + " of " + fileBytes + " bytes are missing";
  }

  /** Cuts off the hash and the padding, and closes the file. */
  @Override
  public void close() {
    try (RandomAccessFile open = file) {
      if (open.getFD().valid()) {
        open.setLength(Math.min(open.length(), Math.max(0, fileBytes)));
      }
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }
}
