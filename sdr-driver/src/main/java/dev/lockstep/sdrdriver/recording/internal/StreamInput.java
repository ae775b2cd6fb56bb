package dev.lockstep.sdrdriver.recording.internal;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;

/** A pipe, which only goes forward, or a compressed stream, which goes back by starting again. */
final class StreamInput implements Input {
  /** Opens the stream at its first byte. */
  interface Source {
    InputStream open() throws IOException;
  }

  /** How far past the samples a compressed stream is followed, to reach its checksum. */
  private static final int MAX_TRAILING_BYTES = 4 << 20;

  private final Source source;
  private final boolean reopens;
  private final long length;
  private final byte[] discarded = new byte[1 << 16];
  private InputStream stream;
  private long next;

  StreamInput(Source source, boolean reopens, long length) throws IOException {
    this.source = source;
    this.reopens = reopens;
    this.length = length;
    stream = new BufferedInputStream(source.open());
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public boolean canSeek() {
    return reopens;
  }

  @Override
  public int read(long position, byte[] target, int offset, int count) throws IOException {
    if (!moveTo(position)) {
      return 0;
    }
    int read = stream.readNBytes(target, offset, count);
    next += read;
    return read;
  }

  @Override
  public byte[] peek(long position, int count) throws IOException {
    if (!moveTo(position)) {
      return new byte[0];
    }
    stream.mark(count + 1);
    byte[] bytes = stream.readNBytes(count);
    stream.reset();
    return bytes;
  }

  @Override
  public void verify() throws IOException {
    if (reopens) {
      moveTo(next + MAX_TRAILING_BYTES);
    }
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }

  private boolean moveTo(long position) throws IOException {
    if (position < next) {
      if (!reopens) {
        throw new IOException("a pipe cannot go back");
      }
      stream.close();
      stream = new BufferedInputStream(source.open());
      next = 0;
    }
    while (next < position) {
      int read = stream.read(discarded, 0, (int) Math.min(discarded.length, position - next));
      if (read < 0) {
        return false;
      }
      next += read;
    }
    return true;
  }
}
