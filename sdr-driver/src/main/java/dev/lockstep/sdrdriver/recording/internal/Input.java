package dev.lockstep.sdrdriver.recording.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Bytes read by position, from a file, a pipe or a compressed stream. */
interface Input extends Closeable {
  /** The length of a pipe, and of whatever runs to its end. Far enough from overflow to add to. */
  long UNBOUNDED = Long.MAX_VALUE / 4;

  /** Returns the number of bytes, or {@link #UNBOUNDED}. */
  long length();

  /** Says whether a read may start before the end of the last one. */
  boolean canSeek();

  /** Reads {@code count} bytes, or fewer at the end, and returns how many. */
  int read(long position, byte[] target, int offset, int count) throws IOException;

  /** Returns up to {@code count} bytes, which even a pipe will give again. */
  default byte[] peek(long position, int count) throws IOException {
    byte[] bytes = new byte[(int) Math.max(0, Math.min(count, length() - position))];
    int read = read(position, bytes, 0, bytes.length);
    return read == bytes.length ? bytes : Arrays.copyOf(bytes, read);
  }

  /** Checks what follows the last sample, such as a compressed stream's checksum. */
  default void verify() throws IOException {}

  /** Returns a part of this input. Closing the part closes {@code owner}. */
  default Input slice(long start, long length, Closeable owner) {
    return new InputSlice(this, start, length, owner);
  }

  /** Returns as much of a part as there is. Closing it closes this input. */
  default Input part(long start, long length) {
    return slice(start, Math.max(0, Math.min(length, length() - start)), this);
  }

  /** Returns all that follows {@code start}. Closing it closes this input. */
  default Input from(long start) {
    return length() == UNBOUNDED ? slice(start, UNBOUNDED, this) : part(start, length());
  }

  /** Returns the same bytes, whose closing closes {@code other} too. */
  default Input alsoClosing(Closeable other) {
    return slice(
        0,
        length(),
        () -> {
          try (other) {
            close();
          }
        });
  }

  /** Returns the bytes as a stream, whose closing leaves this input open. */
  default InputStream stream() {
    return new InputStream() {
      private long position;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] target, int offset, int count) throws IOException {
        int read = Input.this.read(position, target, offset, count);
        position += read;
        return read == 0 && count > 0 ? -1 : read;
      }
    };
  }
}
