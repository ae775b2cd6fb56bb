package dev.lockstep.calibration.data.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.internal.FileGuard;
import dev.lockstep.sdrdriver.internal.files.FileErrors;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** What both ends of a transfer do with files. */
final class DataFiles {
  private DataFiles() {}

  static boolean isStandardInput(Path path) {
    return path.toString().equals("-");
  }

  static String nameOfInput(Path path) {
    return isStandardInput(path) ? "standard input" : path.toString();
  }

  /** Refuses a path that cannot be read, without opening it. */
  static void checkInput(Path path) {
    FileGuard.reads(isStandardInput(path) ? Path.of("/dev/stdin") : path);
    if (isStandardInput(path)) {
      return;
    }
    if (Files.isDirectory(path)) {
      throw new BadInputException(path + " is a folder. Name a file, such as an archive of it.");
    }
    try {
      path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
    } catch (IOException e) {
      throw FileErrors.reading(path, e);
    }
  }

  /** Opens a file, or for {@code -} a view of standard input that is safe to close. */
  static InputStream openInput(Path path) throws IOException {
    checkInput(path);
    if (!isStandardInput(path)) {
      return new FileInputStream(path.toFile());
    }
    return new FilterInputStream(System.in) {
      @Override
      public void close() {}
    };
  }

  /** Makes an empty file that only this user can read, and that goes when the program ends. */
  static Path temporary() {
    try {
      Path path = Files.createTempFile("lockstep-", ".data");
      path.toFile().deleteOnExit();
      return path;
    } catch (IOException e) {
      throw FileErrors.writing("a temporary file in " + System.getProperty("java.io.tmpdir"), e);
    }
  }

  static void discard(Path path) {
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }

  static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
