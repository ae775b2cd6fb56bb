package dev.lockstep.calibration.data.internal;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * Which packet goes in each of some consecutive periods, and the bytes that say so.
 *
 * <p>After a version byte come variable-length numbers: the first period, and then for each run of
 * consecutive packets where it starts, counted from the end of the run before, and its length.
 */
public final class Request {
  /** The longest request. */
  public static final int MAX_BYTES = 512;

  /** The most periods in a request. */
  public static final int MAX_PERIODS = 1 << 13;

  /** A packet's number has this many bits. */
  public static final int NUMBER_BITS = 24;

  /** The most bytes that a run adds: four for its start and two for its length. */
  static final int RUN_BYTES = 6;

  private static final int VERSION = 1;
  private static final int MAX_NUMBER_BYTES = 5;

  private final long firstPeriod;
  private final int[] numbers;

  Request(long firstPeriod, int[] numbers) {
    this.firstPeriod = firstPeriod;
    this.numbers = numbers;
  }

  /** Reads a request, or gives nothing if any part of it is malformed. */
  public static Optional<Request> parse(byte[] bytes) {
    if (bytes.length == 0 || bytes.length > MAX_BYTES || bytes[0] != VERSION) {
      return Optional.empty();
    }
    ByteBuffer in = ByteBuffer.wrap(bytes, 1, bytes.length - 1);
    try {
      long firstPeriod = read(in);
      int[] numbers = new int[0];
      for (long end = 0; in.hasRemaining(); ) {
        long step = read(in);
        long start = end + ((step >> 1) ^ -(step & 1));
        long count = read(in);
        int filled = numbers.length;
        end = start + count;
        if (start < 0 || count < 1 || end > 1 << NUMBER_BITS || filled + count > MAX_PERIODS) {
          return Optional.empty();
        }
        numbers = Arrays.copyOf(numbers, filled + (int) count);
        for (int n = 0; n < count; n++) {
          numbers[filled + n] = (int) start + n;
        }
      }
      return Optional.of(new Request(firstPeriod, numbers));
    } catch (BufferUnderflowException unfinishedNumber) {
      return Optional.empty();
    }
  }

  /** Returns the first period that the request fixes. */
  public long firstPeriod() {
    return firstPeriod;
  }

  /** Returns how many periods it fixes. */
  public int periods() {
    return numbers.length;
  }

  /** Returns the packet for the period that is {@code index} after the first. */
  public int number(int index) {
    return numbers[index];
  }

  byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(MAX_BYTES).put((byte) VERSION);
    write(out, firstPeriod);
    int end = 0;
    for (int at = 0; at < numbers.length; ) {
      int count = 1;
      while (at + count < numbers.length && numbers[at + count] == numbers[at] + count) {
        count++;
      }
      long step = (long) numbers[at] - end;
      write(out, (step << 1) ^ (step >> 63));
      write(out, count);
      end = numbers[at] + count;
      at += count;
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private static void write(ByteBuffer out, long value) {
    long left = value;
    for (; left >= 0x80; left >>= 7) {
      out.put((byte) (left | 0x80));
    }
    out.put((byte) left);
  }

  private static long read(ByteBuffer in) {
    long value = 0;
    for (int n = 0; n < MAX_NUMBER_BYTES; n++) {
      byte next = in.get();
      value |= (long) (next & 0x7f) << (7 * n);
      if (next >= 0) {
        return value;
      }
    }
    throw new BufferUnderflowException();
  }
}
