package dev.lockstep.sdrdriver.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/** Names unfinished output, and removes it when the program ends. */
final class PartialNames {
  /** Leaves room for the suffix within the usual limit of 255 bytes, at four bytes a character. */
  private static final int MAX_STEM_CHARACTERS = 56;

  private PartialNames() {}

  /** Returns an unused name in {@code folder} such as {@code out.cs8.3fa2c1d0.partial}. */
  static Path in(Path folder, String name) {
    int characters = Math.min(MAX_STEM_CHARACTERS, name.codePointCount(0, name.length()));
    String stem = name.substring(0, name.offsetByCodePoints(0, characters));
    String unique = Integer.toHexString(ThreadLocalRandom.current().nextInt());
    return folder.resolve(stem + "." + unique + ".partial");
  }

  /**
   * Deletes a file or empty folder at exit. The JVM does that after every shutdown hook has ended,
   * so a hook that finishes its output on Ctrl-C is never raced.
   */
  static void deleteAtExit(Path path) {
    path.toFile().deleteOnExit();
  }

  /** Deletes a file or empty folder, and says whether it is gone. */
  static boolean delete(Path path) {
    try {
      Files.deleteIfExists(path);
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
