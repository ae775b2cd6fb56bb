package dev.lockstep.calibration.network;

import java.nio.ByteBuffer;

/** Bits in and out, most significant first. Small numbers take few, by Exp-Golomb codes. */
final class BitBuffer {
  private static final int MAX_PREFIX = 48;

  private final ByteBuffer bytes;
  private int current;
  private int used;

  /** Writes to, or reads from, the buffer's position on. Not both. */
  BitBuffer(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  void put(long value, int bits) {
    for (int bit = bits - 1; bit >= 0; bit--) {
      current = current << 1 | (int) (value >>> bit & 1);
      if (++used == Byte.SIZE) {
        bytes.put((byte) current);
        used = 0;
      }
    }
  }

  /** Writes a bit, and returns it. */
  boolean putFlag(boolean flag) {
    put(flag ? 1 : 0, 1);
    return flag;
  }

  /** Writes a number that is not negative. One below 2^order takes order + 1 bits. */
  void putCount(long value, int order) {
    long shifted = value + (1L << order);
    int length = Long.SIZE - Long.numberOfLeadingZeros(shifted);
    put(0, length - order - 1);
    put(shifted, length);
  }

  void putSigned(long value, int order) {
    putCount(value << 1 ^ value >> (Long.SIZE - 1), order);
  }

  /** Fills the last byte with zeros. */
  void flush() {
    put(0, (Byte.SIZE - used) % Byte.SIZE);
  }

  long get(int bits) {
    long value = 0;
    for (int bit = 0; bit < bits; bit++) {
      if (used == 0) {
        current = bytes.get();
        used = Byte.SIZE;
      }
      value = value << 1 | (current >> --used & 1);
    }
    return value;
  }

  boolean getFlag() {
    return get(1) == 1;
  }

  long getCount(int order) {
    int length = order;
    while (!getFlag()) {
      if (++length > MAX_PREFIX) {
        throw new IllegalArgumentException("a number is too long");
      }
    }
    return (1L << length | get(length)) - (1L << order);
  }

  long getSigned(int order) {
    long folded = getCount(order);
    return folded >>> 1 ^ -(folded & 1);
  }
}
