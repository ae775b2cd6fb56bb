package dev.lockstep.calibration.data.internal;

import dev.lockstep.sdrdriver.internal.files.FileErrors;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.security.MessageDigest;

/** A temporary copy of bytes that can be read only once, such as a pipe's. */
final class Spool {
  private final String name;
  private final Path path = DataFiles.temporary();
  private final RandomAccessFile file;
  private final MessageDigest digest = DataFiles.sha256();
  private long bytes;

  /** Starts a copy of what has this name in messages. */
  Spool(String name) {
    this.name = name;
    try {
      file = new RandomAccessFile(path.toFile(), "rw");
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }

  void write(byte[] buffer, int offset, int count) {
    bytes += count;
    OutgoingFile.checkSize(name, bytes);
    digest.update(buffer, offset, count);
    try {
      file.write(buffer, offset, count);
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }

  /** Returns the copy, which is deleted when that is closed. */
  OutgoingFile finish() {
    return new OutgoingFile(name, file, bytes, digest.digest(), this::discard);
  }

  void discard() {
    try {
      file.close();
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    } finally {
      DataFiles.discard(path);
    }
  }
}
