package dev.lockstep.flowgraph.internal;

import dev.lockstep.flowgraph.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one command from losing a file: one that it reads, one of another kind of folder, or one of
 * its own outputs. Files are compared by identity, so no link or second spelling gets past it.
 *
 * <p>The shell opens a guard around each command, and the threads that the command starts share it.
 * Text files and recordings register themselves when they are read, and every output asks before it
 * changes anything. Any other input takes one call: {@code FileGuard.reads(path)}. Outside a
 * command, as in a user's own program, nothing is guarded.
 */
public final class FileGuard implements AutoCloseable {
  private static final InheritableThreadLocal<@Nullable FileGuard> CURRENT =
      new InheritableThreadLocal<>();

  private final String command;
  private final Set<Path> inputs = ConcurrentHashMap.newKeySet();
  private final Set<Path> updated = ConcurrentHashMap.newKeySet();
  private final Set<Path> claims = ConcurrentHashMap.newKeySet();
  private final Map<Path, PosixFileAttributes> deleted = new ConcurrentHashMap<>();
  private volatile boolean closed;

  private FileGuard(String command) {
    this.command = command;
  }

  /** Guards the files of the command that this thread is about to run, such as {@code analyze}. */
  public static FileGuard open(String command) {
    FileGuard guard = new FileGuard(command);
    CURRENT.set(guard);
    return guard;
  }

  /** Registers an input, which no output of this command may then replace or delete. */
  public static void reads(Path file) {
    FileGuard guard = current();
    if (guard != null) {
      guard.inputs.add(file);
    }
  }

  /** Exempts a command's own record, which it reads in order to resume and then writes anew. */
  public static void updates(Path file) {
    FileGuard guard = current();
    if (guard != null) {
      guard.updated.add(canonical(file));
    }
  }

  /** Says whether a file is one that this command reads, by whatever name. */
  public static boolean isInput(Path file) {
    FileGuard guard = current();
    return guard != null && guard.inputThatIs(file) != null;
  }

  /** Refuses a file that this command may not replace or delete, even with {@code --force}. */
  public static void checkReplaceable(Path file) {
    FileGuard guard = current();
    if (guard == null || !Files.isRegularFile(file)) {
      return;
    }
    Path input = guard.inputThatIs(file);
    if (input != null) {
      throw refusal(file, "its own input" + (input.equals(file) ? "" : ", " + input));
    }
    for (Path place : new Path[] {file.toAbsolutePath(), canonical(file)}) {
      FolderKind kind = FolderKind.foreignOwner(place, guard.command);
      if (kind != null) {
        throw refusal(file, "a file of " + kind.description());
      }
    }
  }

  /** Reserves a file for one output, until {@link #release} or the end of the command. */
  public static void claim(Path file) {
    FileGuard guard = current();
    if (guard != null && !guard.claims.add(canonical(file))) {
      throw new BadInputException(
          "Two outputs would write " + file + ", and one would be lost. Give each its own name.");
    }
  }

  /** Ends a {@link #claim}. */
  public static void release(Path file) {
    FileGuard guard = current();
    if (guard != null) {
      guard.claims.remove(canonical(file));
    }
  }

  /** Deletes an earlier result's file, and remembers its permissions for its successor. */
  public static void delete(Path file) throws IOException {
    checkReplaceable(file);
    FileGuard guard = current();
    PosixFileAttributes attributes = attributesToKeep(file);
    Files.delete(file);
    if (guard != null && attributes != null) {
      guard.deleted.put(canonical(file), attributes);
    }
  }

  /** Returns the owner and permissions of the file that a new one of this name replaces, if any. */
  public static @Nullable PosixFileAttributes attributesToKeep(Path file) {
    try {
      return Files.readAttributes(file, PosixFileAttributes.class);
    } catch (IOException | UnsupportedOperationException absent) {
      FileGuard guard = current();
      return guard == null ? null : guard.deleted.get(canonical(file));
    }
  }

  @Override
  public void close() {
    closed = true;
    CURRENT.remove();
  }

  /** A pooled thread can outlive the command that started it. */
  private static @Nullable FileGuard current() {
    FileGuard guard = CURRENT.get();
    return guard == null || guard.closed ? null : guard;
  }

  private @Nullable Path inputThatIs(Path file) {
    if (!Files.isRegularFile(file) || updated.contains(canonical(file))) {
      return null;
    }
    return inputs.stream().filter(input -> isSameFile(input, file)).findAny().orElse(null);
  }

  private static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException gone) {
      return false;
    }
  }

  /** Follows the links in as much of a path as exists. */
  private static Path canonical(Path file) {
    Path absolute = file.toAbsolutePath();
    try {
      return absolute.toRealPath();
    } catch (IOException absent) {
      Path folder = absolute.getParent();
      return folder == null
          ? absolute
          : canonical(folder).resolve(absolute.getFileName()).normalize();
    }
  }

  private static BadInputException refusal(Path file, String what) {
    return new BadInputException(
        "%s: this command would destroy %s, which even --force does not allow."
                .formatted(file, what)
            + " Choose another output.");
  }
}
