package dev.lockstep.calibration.data.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.files.FileErrors;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;

/** A file to send, which stays on disk and is read a packet at a time. Thread-safe. */
public final class OutgoingFile implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final String name;
  private final RandomAccessFile file;
  private final Runnable cleanUp;
  private final long bytes;
  private final byte[] hash;
  private final int tag;

  OutgoingFile(String name, RandomAccessFile file, long bytes, byte[] hash, Runnable cleanUp) {
    this.name = name;
    this.file = file;
    this.cleanUp = cleanUp;
    this.bytes = bytes;
    this.hash = hash;
    this.tag = ByteBuffer.wrap(hash).getInt();
  }

  /** Reads a file through for its hash. A pipe, or {@code -}, is copied to a temporary file. */
  public static OutgoingFile open(Path path) {
    String name = DataFiles.nameOfInput(path);
    byte[] buffer = new byte[BUFFER_BYTES];
    try (InputStream in = DataFiles.openInput(path)) {
      if (DataFiles.isStandardInput(path) || !Files.isRegularFile(path)) {
        return spool(name, in, buffer);
      }
      checkSize(name, Files.size(path));
      MessageDigest digest = DataFiles.sha256();
      long bytes = 0;
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        bytes += count;
        checkSize(name, bytes);
        digest.update(buffer, 0, count);
      }
      RandomAccessFile file = new RandomAccessFile(path.toFile(), "r");
      return new OutgoingFile(name, file, bytes, digest.digest(), () -> {});
    } catch (IOException e) {
      throw FileErrors.reading(name, e);
    }
  }

  private static OutgoingFile spool(String name, InputStream in, byte[] buffer) throws IOException {
    Spool copy = new Spool(name);
    try {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        copy.write(buffer, 0, count);
      }
      return copy.finish();
    } catch (IOException | RuntimeException e) {
      copy.discard();
      throw e;
    }
  }

  static void checkSize(String name, long bytes) {
    if (bytes > Packet.MAX_FILE_BYTES) {
      throw new BadInputException(
          name + " is over 2 GiB, the most that one transfer carries. Send it in parts.");
    }
  }

  /** Returns the file's length. */
  public long bytes() {
    return bytes;
  }

  /** Returns the file's SHA-256. */
  public byte[] hash() {
    return hash.clone();
  }

  /** Returns how many packets carry the file. */
  public int packets() {
    return Packet.count(bytes);
  }

  /** Fills in the packet of this number. */
  synchronized void read(int number, Packet packet) {
    long start = (long) number * Packet.PAYLOAD_BYTES;
    int fromFile = (int) Math.max(0, Math.min(Packet.PAYLOAD_BYTES, bytes - start));
    Arrays.fill(packet.bytes, (byte) 0);
    try {
      file.seek(start);
      file.readFully(packet.bytes, Packet.PAYLOAD_AT, fromFile);
    } catch (EOFException e) {
      throw new UncheckedIOException(
          name + " became shorter while it was being sent. Send a copy that does not change.", e);
    } catch (IOException e) {
      throw FileErrors.reading(name, e);
    }
    for (int n = fromFile; n < Packet.PAYLOAD_BYTES && start + n < bytes + hash.length; n++) {
      packet.bytes[Packet.PAYLOAD_AT + n] = hash[(int) (start + n - bytes)];
    }
    packet.seal(number, bytes, tag);
  }

  @Override
  public synchronized void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw FileErrors.reading(name, e);
    } finally {
      cleanUp.run();
    }
  }
}
