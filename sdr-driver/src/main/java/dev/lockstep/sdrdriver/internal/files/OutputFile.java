package dev.lockstep.sdrdriver.internal.files;

import dev.lockstep.flowgraph.BadInputException;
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
 */
public final class OutputFile extends OutputStream {
  private static final int BUFFER_BYTES = 1 << 15;

  private final String name;
  private final Path target;
  private final @Nullable Path partial;
  private final boolean force;
  private final FileOutputStream out;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int buffered;
  private long size;
  private boolean ended;

  private OutputFile(
      String name, Path target, @Nullable Path partial, boolean force, FileOutputStream out) {
    this.name = name;
    this.target = target;
    this.partial = partial;
    this.force = force;
    this.out = out;
  }

  /** Starts a file. An existing one is refused, or with {@code force} replaced on commit. */
  public static OutputFile create(Path path, boolean force) {
    if (isStandardOutput(path)) {
      return new OutputFile(
          "standard output", path, null, force, new FileOutputStream(FileDescriptor.out));
    }
    Path shown = OutputFolder.finalPath(path);
    try {
      if (isDevice(shown)) {
        return new OutputFile(
            shown.toString(), shown, null, force, new FileOutputStream(shown.toFile(), true));
      }
      check(path, force);
      Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
      if (!shown.equals(path)) {
        PartialNames.deleteAtExit(target);
      }
      Path folder = Objects.requireNonNull(target.getParent());
      Path partial = PartialNames.in(folder, target.getFileName().toString());
      PartialNames.deleteAtExit(partial);
      Files.createFile(partial);
      return new OutputFile(
          shown.toString(), target, partial, force, new FileOutputStream(partial.toFile(), true));
    } catch (IOException e) {
      throw FileErrors.writing(shown, e);
    }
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
      if (partial != null) {
        PartialNames.delete(partial);
      }
    }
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
