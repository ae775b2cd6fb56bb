package dev.lockstep.sdrdriver.recording.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** A zip archive. A link in one is just a small file that holds a path, and is never followed. */
final class ZipArchive implements Archive {
  private final ZipFile zip;
  private final Diagnostics diagnostics;

  ZipArchive(Path path, Diagnostics diagnostics) throws IOException {
    zip = new ZipFile(path.toFile());
    this.diagnostics = diagnostics;
  }

  @Override
  public List<Entry> entries() {
    return zip.stream()
        .limit(Limits.MAX_ARCHIVE_ENTRIES + 1L)
        .map(e -> new Entry(e.getName(), !e.isDirectory(), 0, length(e)))
        .toList();
  }

  @Override
  public Input open(Entry entry) throws IOException {
    ZipEntry member = zip.getEntry(entry.name());
    StreamInput.Source source = () -> new LenientInputStream(checked(member), diagnostics);
    return new StreamInput(source, true, entry.length()).slice(0, entry.length(), this);
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  /** {@link ZipFile} does not compare a member's checksum itself. */
  private InputStream checked(ZipEntry member) throws IOException {
    return new CheckedInputStream(zip.getInputStream(member), new CRC32()) {
      @Override
      public int read(byte[] target, int offset, int count) throws IOException {
        int read = super.read(target, offset, count);
        if (read < 0 && getChecksum().getValue() != member.getCrc()) {
          throw new IOException("its checksum is wrong");
        }
        return read;
      }
    };
  }

  private static long length(ZipEntry entry) {
    return Math.max(0, Math.min(entry.getSize(), Input.UNBOUNDED / 4));
  }
}
