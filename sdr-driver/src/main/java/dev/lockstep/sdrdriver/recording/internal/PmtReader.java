package dev.lockstep.sdrdriver.recording.internal;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads GNU Radio's serialised dictionaries: big-endian values, each behind a byte for its type.
 */
final class PmtReader {
  private static final int TRUE = 0;
  private static final int FALSE = 1;
  private static final int SYMBOL = 2;
  private static final int INT32 = 3;
  private static final int DOUBLE = 4;
  private static final int COMPLEX = 5;
  private static final int NIL = 6;
  private static final int PAIR = 7;
  private static final int VECTOR = 8;
  private static final int DICTIONARY = 9;
  private static final int UNIFORM_VECTOR = 10;
  private static final int UINT64 = 11;
  private static final int TUPLE = 12;
  private static final int INT64 = 13;

  /** The size of an item of each type of uniform vector, from u8 to c64. */
  private static final int[] ITEM_BYTES = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16};

  private final byte[] bytes;
  private final ByteBuffer in;

  PmtReader(byte[] bytes) {
    this.bytes = bytes;
    in = ByteBuffer.wrap(bytes);
  }

  /**
   * Returns the next dictionary, or null if the bytes are not one. Its values are booleans, texts,
   * numbers and lists.
   */
  @Nullable Map<String, Object> dictionary() {
    try {
      if (!(value(0) instanceof List<?> entries)) {
        return null;
      }
      Map<String, Object> dictionary = new HashMap<>();
      for (Object entry : entries) {
        if (entry instanceof List<?> pair
            && pair.size() == 2
            && pair.get(0) instanceof String key) {
          dictionary.putIfAbsent(key, pair.get(1));
        }
      }
      return dictionary;
    } catch (BufferUnderflowException | IllegalArgumentException malformed) {
      return null;
    }
  }

  /** Returns how many bytes have been read. */
  int position() {
    return in.position();
  }

  private Object value(int depth) {
    if (depth > Limits.MAX_METADATA_DEPTH) {
      throw new IllegalArgumentException("nested too deeply");
    }
    return switch (in.get()) {
      case TRUE -> true;
      case FALSE -> false;
      case SYMBOL -> {
        int length = in.getChar();
        yield new String(bytes, skip(length), length, StandardCharsets.ISO_8859_1);
      }
      case INT32 -> (long) in.getInt();
      case UINT64, INT64 -> in.getLong();
      case DOUBLE -> in.getDouble();
      case COMPLEX -> List.of(in.getDouble(), in.getDouble());
      case NIL -> List.of();
      case PAIR, DICTIONARY -> chain(depth + 1);
      case VECTOR, TUPLE -> items(in.getInt(), depth + 1);
      case UNIFORM_VECTOR -> skipUniformVector();
      default -> throw new IllegalArgumentException("an unknown type");
    };
  }

  /** A list is a chain of pairs that ends in nil. Before version 3.9, so was a dictionary. */
  private List<Object> chain(int depth) {
    List<Object> items = new ArrayList<>();
    int next;
    do {
      items.add(value(depth));
      next = in.get();
    } while (next == PAIR || next == DICTIONARY);
    if (next != NIL) {
      in.position(in.position() - 1);
      items.add(value(depth));
    }
    return items;
  }

  private List<Object> items(int count, int depth) {
    List<Object> items = new ArrayList<>();
    while (items.size() < count) {
      items.add(value(depth));
    }
    return items;
  }

  private List<Object> skipUniformVector() {
    int type = in.get() & 0x7F;
    long count = Integer.toUnsignedLong(in.getInt());
    int padding = in.get() & 0xFF;
    if (type >= ITEM_BYTES.length) {
      throw new IllegalArgumentException("an unknown type of vector");
    }
    skip(padding + count * ITEM_BYTES[type]);
    return List.of();
  }

  /** Returns where the skipped bytes start. */
  private int skip(long count) {
    if (count > in.remaining()) {
      throw new BufferUnderflowException();
    }
    int start = in.position();
    in.position(start + (int) count);
    return start;
  }
}
