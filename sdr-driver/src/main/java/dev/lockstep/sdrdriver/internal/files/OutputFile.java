package dev.lockstep.sdrdriver.internal.files;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.internal.FileGuard;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A buffered file that takes its name only when it is whole.
 *
 * <pre>{@code
 * try (OutputFile out = OutputFile.create(path, force)) {
 *   out.write("slot,gain\n");
 *   out.commit();
 * }
 * }</pre>
 *
 * <p>Until {@link #commit} the bytes are in a {@code .partial} file, which is deleted on {@link
 * #close} and on Ctrl-C. Devices, pipes and {@code -} (standard output) are written directly. Every
 * failure is an unchecked exception of one line. Interrupting the thread does not harm the file.
 * {@link FileGuard} is asked first, and a replaced file keeps its permissions.
 */
public final class OutputFile extends OutputStream {
  private static final int BUFFER_BYTES = 1 << 15;

  private final String name;
  private final Path destination;
  private final Path target;
  private final @Nullable Path partial;
  private final boolean force;
  private final FileOutputStream out;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int buffered;
  private long size;
  private boolean ended;
  private boolean keepsClaim;

  private OutputFile(
      Path destination, Path target, @Nullable Path partial, boolean force, FileOutputStream out) {
    this.name = isStandardOutput(destination) ? "standard output" : destination.toString();
    this.destination = destination;
    this.target = target;
    this.partial = partial;
    this.force = force;
    this.out = out;
  }

  /** Starts a file. An existing one is refused, or with {@code force} replaced on commit. */
  public static OutputFile create(Path path, boolean force) {
    Path shown = OutputFolder.finalPath(path);
    check(path, force);
    claim(shown);
    try {
      if (isStandardOutput(path)) {
        return new OutputFile(path, path, null, force, new FileOutputStream(FileDescriptor.out));
      }
      if (isDevice(shown)) {
        return new OutputFile(
            shown, shown, null, force, new FileOutputStream(shown.toFile(), true));
      }
      Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
      if (!shown.equals(path)) {
        PartialNames.deleteAtExit(target);
      }
      Path folder = Objects.requireNonNull(target.getParent());
      Path partial = PartialNames.in(folder, target.getFileName().toString());
      PartialNames.deleteAtExit(partial);
      FilePermissions.create(partial, shown);
      return new OutputFile(
          shown, target, partial, force, new FileOutputStream(partial.toFile(), true));
    } catch (IOException e) {
      release(shown);
      throw FileErrors.writing(shown, e);
    }
  }

  /** Reserves a path for one output of this command. Any number may share {@code /dev/null}. */
  public static void claim(Path path) {
    FileGuard.checkReplaceable(asFile(path));
    if (!path.toString().equals("/dev/null")) {
      FileGuard.claim(asFile(path));
    }
  }

  /** Ends a {@link #claim}. */
  public static void release(Path path) {
    FileGuard.release(asFile(path));
  }

  /** Writes a whole UTF-8 text file. */
  public static void writeString(Path path, String text, boolean force) {
    try (OutputFile out = create(path, force)) {
      out.write(text);
      out.commit();
    }
  }

  /** Refuses a path that {@link #create} would refuse, without touching the disk. */
  public static void check(Path path, boolean force) {
    FileGuard.checkReplaceable(asFile(OutputFolder.finalPath(path)));
    if (isDevice(path)) {
      return;
    }
    if (Files.isDirectory(path)) {
      throw new BadInputException(path + " is a folder. Give the name of a file to write.");
    }
    if (!force && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      throw FileErrors.exists(path);
    }
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      throw new BadInputException(
          "Cannot write " + path + ": there is no folder " + folder + ". Create it first.");
    }
  }

  /** Says whether a path is a device, a pipe or {@code -}, which are never replaced. */
  public static boolean isDevice(Path path) {
    Path absolute = path.toAbsolutePath().normalize();
    return isStandardOutput(path)
        || absolute.startsWith("/dev/fd")
        || absolute.startsWith("/dev/stderr")
        || absolute.startsWith("/proc/self/fd")
        || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
  }

  /** Says whether a path is {@code -} or {@code /dev/stdout}. */
  public static boolean isStandardOutput(Path path) {
    return path.toString().equals("-") || path.toString().equals("/dev/stdout");
  }

  /** Returns the number of bytes written so far. */
  public long size() {
    return size;
  }

  /** Says whether {@link #overwrite} works; it does not on a device or pipe. */
  public boolean canOverwrite() {
    return partial != null;
  }

  /** Appends text as UTF-8. */
  public void write(String text) {
    write(text.getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public void write(int value) {
    if (buffered == buffer.length) {
      flush();
    }
    buffer[buffered++] = (byte) value;
    size++;
  }

  @Override
  public void write(byte[] bytes) {
    write(bytes, 0, bytes.length);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    if (length >= buffer.length - buffered) {
      flush();
    }
    if (length >= buffer.length) {
      send(bytes, offset, length);
    } else {
      System.arraycopy(bytes, offset, buffer, buffered, length);
      buffered += length;
    }
    size += length;
  }

  @Override
  public void flush() {
    int length = buffered;
    buffered = 0;
    if (length > 0) {
      send(buffer, 0, length);
    }
  }

  /** Replaces bytes already written, such as the sizes in a header. */
  public void overwrite(long position, byte[] bytes) {
    flush();
    try (RandomAccessFile file =
        new RandomAccessFile(Objects.requireNonNull(partial).toFile(), "rw")) {
      file.seek(position);
      file.write(bytes);
    } catch (IOException e) {
      close();
      throw FileErrors.writing(name, e);
    }
  }

  /** Gives the file its name. This fails if any write has failed. */
  public void commit() {
    if (ended) {
      throw new IllegalStateException(name + " is already closed");
    }
    flush();
    try {
      if (!isStandardOutput(target)) {
        out.close();
      }
      if (partial != null) {
        FileGuard.checkReplaceable(destination);
        FilePermissions.copy(destination, partial);
      }
      if (partial != null && force) {
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      } else if (partial != null) {
        Files.move(partial, target);
      }
    } catch (FileAlreadyExistsException e) {
      throw FileErrors.exists(name);
    } catch (IOException e) {
      throw FileErrors.writing(name, e);
    } finally {
      close();
    }
  }

  /** Commits a file that no later output of this command may replace, such as a recording. */
  public void commitForGood() {
    keepsClaim = true;
    commit();
  }

  /** Discards the file unless it was committed. */
  @Override
  public void close() {
    if (ended) {
      return;
    }
    ended = true;
    try {
      if (!isStandardOutput(target)) {
        out.close();
      }
    } catch (IOException e) {
      throw FileErrors.writing(name, e);
    } finally {
      if (!keepsClaim) {
        release(destination);
      }
      if (partial != null) {
        PartialNames.delete(partial);
      }
    }
  }

  /** The shell may have pointed standard output at a file. */
  private static Path asFile(Path path) {
    return isStandardOutput(path) ? Path.of("/dev/stdout") : path;
  }

  private void send(byte[] bytes, int offset, int length) {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      close();
      throw FileErrors.writing(name, e);
    }
  }
}
