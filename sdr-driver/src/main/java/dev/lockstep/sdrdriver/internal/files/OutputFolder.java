package dev.lockstep.sdrdriver.internal.files;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.internal.FileGuard;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A folder of results whose files all appear together, or not at all.
 *
 * <pre>{@code
 * try (OutputFolder folder = OutputFolder.create(path, force)) {
 *   folder.writeString("report.html", page);
 *   try (RecordingWriter out = RecordingWriter.create(folder.resolve("tx0.cs8"), options)) { … }
 *   folder.commit();
 * }
 * }</pre>
 *
 * <p>Until {@link #commit} the files are in a {@code .partial} folder, which is deleted on {@link
 * #close} and on Ctrl-C. To keep results on Ctrl-C, commit before the last shutdown hook ends.
 */
public final class OutputFolder implements AutoCloseable {
  /** Each open partial folder, and the folder that it will become. */
  private static final Map<Path, Path> OPEN = new ConcurrentHashMap<>();

  private final Path target;
  private final Path partial;
  private final boolean force;
  private final List<String> superseded = new ArrayList<>();
  private final Set<String> unchanged = new HashSet<>();

  private OutputFolder(Path target, Path partial, boolean force) {
    this.target = target;
    this.partial = partial;
    this.force = force;
  }

  /**
   * Starts a folder, making its parents. One that holds files is refused without {@code force};
   * with it, files of the same names are replaced on commit and the others stay.
   */
  public static OutputFolder create(Path path, boolean force) {
    try {
      Path absolute = path.toAbsolutePath();
      Path partial;
      if (Files.isDirectory(path)) {
        if (!force && !list(path, "*").isEmpty()) {
          throw new BadInputException(
              path
                  + " already exists and is not empty. Choose another folder, or add --force to"
                  + " replace the files in it.");
        }
        partial = PartialNames.in(absolute, "output");
      } else if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
        throw new BadInputException(path + " is not a folder. Give a folder to write into.");
      } else {
        Path parent = Objects.requireNonNull(absolute.getParent());
        if (!Files.isDirectory(parent)) {
          Files.createDirectories(parent);
        }
        partial = PartialNames.in(parent, absolute.getFileName().toString());
      }
      PartialNames.deleteAtExit(partial);
      Files.createDirectory(partial);
      OPEN.put(partial, path);
      return new OutputFolder(path, partial, force);
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }

  /** Returns the folder's final path, to show to the user. */
  public Path path() {
    return target;
  }

  /** Returns where to write the file {@code name} now; the folder has no subfolders. */
  public Path resolve(String name) {
    return partial.resolve(name);
  }

  /** Starts a file in the folder. Commit it before the folder. */
  public OutputFile file(String name) {
    return OutputFile.create(resolve(name), true);
  }

  /** Writes a whole UTF-8 text file. An input that has this very text already is left alone. */
  public void writeString(String name, String text) {
    if (force && isInputWith(target.resolve(name), text.getBytes(StandardCharsets.UTF_8))) {
      unchanged.add(name);
    } else {
      OutputFile.writeString(resolve(name), text, true);
    }
  }

  /** Has a forced commit delete older files that match {@code glob}, so no two results mix. */
  public void supersede(String glob) {
    superseded.add(glob);
    try {
      outdated(glob).forEach(FileGuard::checkReplaceable);
    } catch (IOException e) {
      throw FileErrors.writing(target, e);
    }
  }

  /** Puts every file in place. */
  public void commit() {
    try {
      if (Files.isDirectory(target)) {
        merge();
      } else {
        Files.move(partial, target);
      }
    } catch (IOException e) {
      throw FileErrors.writing(target, e);
    } finally {
      close();
    }
  }

  /** Discards the files unless they were committed. */
  @Override
  public void close() {
    if (OPEN.remove(partial) != null && Files.isDirectory(partial)) {
      try {
        list(partial, "*").forEach(PartialNames::delete);
      } catch (IOException e) {
        throw FileErrors.writing(target, e);
      }
      PartialNames.delete(partial);
    }
  }

  /** Returns where a file will be once its folder is committed; other paths are unchanged. */
  static Path finalPath(Path file) {
    Path parent = file.getParent();
    Path folder = parent == null ? null : OPEN.get(parent);
    return folder == null ? file : folder.resolve(file.getFileName());
  }

  private void merge() throws IOException {
    List<Path> files = list(partial, "*");
    for (Path file : files) {
      OutputFile.check(target.resolve(file.getFileName()), force);
    }
    Set<Path> outdated = new LinkedHashSet<>();
    for (String glob : superseded) {
      outdated.addAll(outdated(glob));
    }
    outdated.forEach(FileGuard::checkReplaceable);
    for (Path old : outdated) {
      FileGuard.delete(old);
    }
    for (Path file : files) {
      Files.move(file, target.resolve(file.getFileName()), StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** Returns the files that match and that nothing of this result takes the place of. */
  private List<Path> outdated(String glob) throws IOException {
    if (!force || !Files.isDirectory(target)) {
      return List.of();
    }
    return list(target, glob).stream()
        .filter(
            old -> Files.isRegularFile(old) && !Files.exists(partial.resolve(old.getFileName())))
        .filter(old -> !unchanged.contains(old.getFileName().toString()))
        .toList();
  }

  private static boolean isInputWith(Path file, byte[] content) {
    try {
      return FileGuard.isInput(file)
          && Files.size(file) == content.length
          && Arrays.equals(Files.readAllBytes(file), content);
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  private static List<Path> list(Path folder, String glob) throws IOException {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder, glob)) {
      stream.forEach(entries::add);
    }
    return entries;
  }
}
