package dev.lockstep.sdrdriver.recording.internal;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Takes file names apart, with extensions in any letter case. */
final class FileNames {
  private FileNames() {}

  static String name(Path path) {
    Path name = path.getFileName();
    return name == null ? "" : name.toString();
  }

  /** Returns the last extension in lower case, with its dot, or nothing. */
  static String extension(Path path) {
    return name(path).substring(stem(path).length()).toLowerCase(Locale.ROOT);
  }

  static String stem(Path path) {
    String name = name(path);
    int dot = name.lastIndexOf('.');
    return dot < 0 ? name : name.substring(0, dot);
  }

  /** Finds the regular file beside {@code path} with this stem and extension, if there is one. */
  static @Nullable Path sibling(Path path, String stem, String extension) {
    Path exact = path.resolveSibling(stem + extension);
    if (Files.isRegularFile(exact)) {
      return exact;
    }
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null) {
      return null;
    }
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        if (stem(entry).equals(stem)
            && extension(entry).equals(extension)
            && Files.isRegularFile(entry)) {
          return path.resolveSibling(entry.getFileName());
        }
      }
      return null;
    } catch (IOException e) {
      return null;
    }
  }
}
