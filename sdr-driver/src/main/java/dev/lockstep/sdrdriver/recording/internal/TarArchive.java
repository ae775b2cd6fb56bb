package dev.lockstep.sdrdriver.recording.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** A tar archive. Headers are read one by one, so that listing it never reads the samples. */
final class TarArchive implements Archive {
  static final int BLOCK = 512;

  /** The most that one entry's headers may take, long names and PAX records included. */
  private static final int MAX_HEADER_BYTES = 1 << 16;

  private final Input input;
  private final Diagnostics diagnostics;

  TarArchive(Input input, Diagnostics diagnostics) {
    this.input = input;
    this.diagnostics = diagnostics;
  }

  @Override
  public List<Entry> entries() {
    return list(false);
  }

  /** Returns the first plain file, without unpacking a compressed archive any further. */
  @Nullable Entry firstFile() {
    return list(true).stream().filter(Entry::regular).findFirst().orElse(null);
  }

  private List<Entry> list(boolean toFirstFile) {
    List<Entry> entries = new ArrayList<>();
    long position = 0;
    while (entries.size() <= Limits.MAX_ARCHIVE_ENTRIES) {
      Headers headers = new Headers(position);
      TarArchiveEntry entry = headers.parse();
      if (entry == null) {
        break;
      }
      long length = Math.min(entry.getSize(), Input.UNBOUNDED / 4);
      if (length > input.length() - headers.position) {
        length = input.length() - headers.position;
        diagnostics.warn("it is cut off inside " + Diagnostics.quote(entry.getName()) + ".");
      }
      byte kind = entry.getLinkFlag();
      boolean regular = (kind == '0' || kind == 0 || kind == '7') && !entry.isSparse();
      entries.add(new Entry(entry.getName(), regular, headers.position, length));
      if (regular && toFirstFile) {
        break;
      }
      position = headers.position + (length + BLOCK - 1) / BLOCK * BLOCK;
    }
    return entries;
  }

  @Override
  public Input open(Entry entry) {
    return input.slice(entry.position(), entry.length(), this);
  }

  @Override
  public void close() throws IOException {
    input.close();
  }

  /** The headers of one entry, as a stream that ends at their limit. */
  private final class Headers extends InputStream {
    private final long end;
    private long position;

    Headers(long start) {
      position = start;
      end = start + MAX_HEADER_BYTES;
    }

    @Nullable TarArchiveEntry parse() {
      try (TarArchiveInputStream tar = new TarArchiveInputStream(this, BLOCK, "UTF-8")) {
        TarArchiveEntry entry = tar.getNextEntry();
        if (entry != null && !entry.isCheckSumOK()) {
          throw new IOException("The header's checksum is wrong");
        }
        return entry;
      } catch (IOException | RuntimeException e) {
        diagnostics.warn("the archive is damaged; what follows the damage is ignored.");
        return null;
      }
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int count) throws IOException {
      int read = input.read(position, target, offset, (int) Math.min(count, end - position));
      position += read;
      return read == 0 && count > 0 ? -1 : read;
    }
  }
}
