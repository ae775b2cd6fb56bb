package dev.lockstep.cli.internal.run;

import dev.lockstep.sdrdriver.internal.files.FileErrors;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/**
 * A text file that grows under its own name by whole lines, so that it can be followed during a run
 * and read after a crash or a full disk.
 */
final class LogFile implements AutoCloseable {
  private final Path path;
  private final RandomAccessFile file;
  private final StringBuilder pending = new StringBuilder();
  private long wholeBytes;

  LogFile(Path path) {
    this.path = path;
    try {
      // It has the permissions of the log that it replaced, which may have been read-only.
      boolean readOnly = !path.toFile().canWrite() && path.toFile().setWritable(true);
      file = new RandomAccessFile(path.toFile(), "rw");
      if (readOnly) {
        path.toFile().setWritable(false);
      }
      wholeBytes = file.length();
      file.seek(wholeBytes);
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }

  /** Returns the buffer to append whole lines to. */
  StringBuilder lines() {
    return pending;
  }

  void flush() {
    if (pending.isEmpty()) {
      return;
    }
    byte[] bytes = pending.toString().getBytes(StandardCharsets.UTF_8);
    pending.setLength(0);
    try {
      file.write(bytes);
      wholeBytes += bytes.length;
    } catch (IOException e) {
      try {
        file.setLength(wholeBytes);
      } catch (IOException alsoFailed) {
        e.addSuppressed(alsoFailed);
      }
      throw FileErrors.writing(path, e);
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }
}
