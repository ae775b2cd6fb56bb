package dev.lockstep.calibration.data.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.files.FileErrors;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Iterator;
import java.util.List;

/**
 * The three names of a file that is being received. None of them comes from the air.
 *
 * @param whole the name that only a proven file gets
 * @param partial its name until then
 * @param missing the list of what it lacks, if it ends incomplete
 * @param force whether files of these names may be replaced
 */
public record Destination(Path whole, Path partial, Path missing, boolean force) {
  /** Returns the names that go with {@code whole}. A run's folder has short ones. */
  public static Destination of(Path whole, boolean force) {
    String name = String.valueOf(whole.getFileName());
    boolean inRun = name.equals("received.bin");
    return new Destination(
        whole,
        whole.resolveSibling(inRun ? "received.partial" : name + ".partial"),
        whole.resolveSibling(inRun ? "missing.txt" : name + ".missing.txt"),
        force);
  }

  /** Refuses names that cannot be written, without touching the disk. */
  public void check() {
    for (Path path : List.of(whole, partial, missing)) {
      if (OutputFile.isDevice(path)) {
        throw new BadInputException(
            "Packets come in any order, so they cannot be written to " + path + ". Name a file.");
      }
      OutputFile.check(path, force);
    }
  }

  /** Starts the partial file. */
  public IncomingFile open() {
    check();
    try {
      if (force) {
        Files.deleteIfExists(partial);
        Files.deleteIfExists(missing);
      }
      return new IncomingFile(Files.createFile(partial));
    } catch (IOException e) {
      throw FileErrors.writing(partial, e);
    }
  }

  /** Closes the file, and gives it its name or lists what it lacks. */
  public void settle(IncomingFile file) {
    file.close();
    if (!file.isProven()) {
      listMissing(file);
      return;
    }
    try {
      if (force) {
        Files.move(partial, whole, StandardCopyOption.ATOMIC_MOVE);
      } else {
        Files.move(partial, whole);
      }
    } catch (IOException e) {
      throw FileErrors.writing(whole, e);
    }
  }

  void listMissing(IncomingFile file) {
    try (OutputFile out = OutputFile.create(missing, force)) {
      out.write("# Missing bytes, version 1: " + file.shortfall() + ".\n");
      out.write("# Each line gives the first and the last byte of a gap, counted from 0.\n");
      for (Iterator<long[]> gaps = file.gaps(); gaps.hasNext(); ) {
        long[] gap = gaps.next();
        out.write(gap[0] + "-" + (gap[1] - 1) + "\n");
      }
      out.commit();
    }
  }
}
