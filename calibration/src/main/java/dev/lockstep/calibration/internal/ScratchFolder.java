package dev.lockstep.calibration.internal;

import dev.lockstep.sdrdriver.internal.files.FileErrors;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A temporary folder, which is deleted with its files. */
public record ScratchFolder(Path path) implements AutoCloseable {
  /** Makes an empty one. */
  public static ScratchFolder create() {
    try {
      return new ScratchFolder(Files.createTempDirectory("lockstep-"));
    } catch (IOException e) {
      throw FileErrors.writing("a folder in " + System.getProperty("java.io.tmpdir"), e);
    }
  }

  @Override
  public void close() {
    try {
      try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
        for (Path file : files) {
          Files.delete(file);
        }
      }
      Files.delete(path);
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }
}
