package dev.lockstep.sdrdriver.recording.internal;

import java.io.Closeable;
import java.io.IOException;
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

  /** Returns a part of this input. Closing the part closes {@code owner}. */
  default Input slice(long start, long length, Closeable owner) {
    Input whole = this;
    return new Input() {
      @Override
      public long length() {
        return length;
      }

      @Override
      public boolean canSeek() {
        return whole.canSeek();
      }

      @Override
      public int read(long position, byte[] target, int offset, int count) throws IOException {
        int wanted = (int) Math.min(count, length - position);
        return wanted <= 0 ? 0 : whole.read(start + position, target, offset, wanted);
      }

      @Override
      public void close() throws IOException {
        owner.close();
      }
    };
  }
}
