package dev.lockstep.calibration.data.internal;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/**
 * The bytes of one packet, before whitening: a header, a payload and a CRC. It is reused.
 *
 * <p>The payloads, in the order of their numbers, hold the file, then its SHA-256, then zeros.
 */
public final class Packet {
  public static final int PAYLOAD_BYTES = 512;
  public static final long MAX_FILE_BYTES = 1L << 31;
  public static final int BYTES = 528;

  static final int HASH_BYTES = 32;
  static final int PAYLOAD_AT = 12;
  static final int MAX_PACKETS = count(MAX_FILE_BYTES);

  private static final int VERSION = 1;
  private static final int LENGTH_AT = 4;
  private static final int TAG_AT = 8;
  private static final int CRC_AT = PAYLOAD_AT + PAYLOAD_BYTES;

  final byte[] bytes = new byte[BYTES];
  private final ByteBuffer fields = ByteBuffer.wrap(bytes);
  private final CRC32 crc = new CRC32();

  /** Returns how many packets carry a file of this length. */
  public static int count(long fileBytes) {
    return (int) ((fileBytes + HASH_BYTES + PAYLOAD_BYTES - 1) / PAYLOAD_BYTES);
  }

  /** Writes the header and the CRC around the payload. */
  void seal(int number, long fileBytes, int tag) {
    fields.putInt(0, VERSION << 24 | number).putInt(LENGTH_AT, (int) fileBytes).putInt(TAG_AT, tag);
    fields.putInt(CRC_AT, checksum());
  }

  /** Says whether the CRC is right and the header is one that a sender could have written. */
  boolean isValid() {
    return fields.getInt(CRC_AT) == checksum()
        && bytes[0] == VERSION
        && fileBytes() <= MAX_FILE_BYTES
        && number() < count(fileBytes());
  }

  /** Returns the packet's place in the file, from 0. */
  public int number() {
    return fields.getInt(0) & 0xffffff;
  }

  long fileBytes() {
    return Integer.toUnsignedLong(fields.getInt(LENGTH_AT));
  }

  /** Returns the file's length and tag together, which tell one file's packets from another's. */
  long fileId() {
    return fields.getLong(LENGTH_AT);
  }

  private int checksum() {
    crc.reset();
    crc.update(bytes, 0, CRC_AT);
    return (int) crc.getValue();
  }
}
