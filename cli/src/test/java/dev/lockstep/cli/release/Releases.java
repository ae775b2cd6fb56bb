package dev.lockstep.cli.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds what earlier releases left in {@code fixtures}. */
public final class Releases {
  private Releases() {}

  /** Returns each release's folder. */
  public static List<Path> folders() throws IOException {
    try (Stream<Path> all = Files.list(Path.of(System.getProperty("lockstep.root"), "fixtures"))) {
      return all.filter(path -> path.getFileName().toString().matches("release-\\d.*"))
          .sorted()
          .toList();
    }
  }
}
