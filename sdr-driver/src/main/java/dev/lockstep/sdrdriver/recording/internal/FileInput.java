package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.internal.FileGuard;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;

/** A regular file. Unlike a channel, it stays open when its thread is interrupted. */
final class FileInput implements Input {
  private final Path path;
  private final RandomAccessFile file;
  private final long length;
  private long next;

  FileInput(Path path) throws IOException {
    this.path = path;
    FileGuard.reads(path);
    file = new RandomAccessFile(path.toFile(), "r");
    length = file.length();
  }

  Path path() {
    return path;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public boolean canSeek() {
    return true;
  }

  @Override
  public int read(long position, byte[] target, int offset, int count) throws IOException {
    if (position >= length) {
      return 0;
    }
    if (position != next) {
      file.seek(position);
    }
    int done = 0;
    while (done < count) {
      int read = file.read(target, offset + done, count - done);
      if (read < 0) {
        break;
      }
      done += read;
    }
    next = position + done;
    return done;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
