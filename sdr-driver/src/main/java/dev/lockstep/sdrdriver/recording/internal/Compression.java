package dev.lockstep.sdrdriver.recording.internal;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** The ways in which containers pack their bytes. Nothing is ever unpacked to the disk. */
enum Compression {
  GZIP("\037\213"),
  XZ("\3757zXZ\0"),
  BZIP2("BZh"),
  ZSTANDARD("(\265/\375"),
  ZLIB("");

  /** Enough for xz's largest preset, which has a dictionary of 64 MiB. */
  private static final int XZ_MEMORY_KIB = 72 << 10;

  private static final int BUFFER_BYTES = 1 << 16;

  private final String signature;

  Compression(String signature) {
    this.signature = signature;
  }

  /** Returns the kind whose signature starts a file, if any. */
  static @Nullable Compression of(String start) {
    return Arrays.stream(values())
        .filter(kind -> kind != ZLIB && start.startsWith(kind.signature))
        .findFirst()
        .orElse(null);
  }

  /** Returns the unpacked bytes, of unknown length. Closing them closes {@code packed}. */
  Input open(Input packed, Diagnostics diagnostics) throws IOException {
    StreamInput.Source source =
        () -> {
          try {
            return new LenientInputStream(
                unpack(new BufferedInputStream(packed.stream(), BUFFER_BYTES)), diagnostics);
          } catch (IOException | RuntimeException e) {
            throw diagnostics.refuse("its compressed data is cut off or damaged. Fetch it again.");
          } catch (LinkageError e) {
            throw new IllegalStateException(
                diagnostics.name()
                    + ": cannot load the Zstandard library, which is unpacked into "
                    + System.getProperty("java.io.tmpdir")
                    + ". Name a folder that can hold programs: JAVA_OPTS=-Djava.io.tmpdir=DIR.",
                e);
          }
        };
    return new StreamInput(source, packed.canSeek(), Input.UNBOUNDED).alsoClosing(packed);
  }

  /** The Zstandard library misses a cut in a frame that began in its last read, so none does. */
  private static InputStream lastByteAlone(InputStream in) {
    return new PushbackInputStream(in) {
      @Override
      public int read(byte[] target, int offset, int count) throws IOException {
        int read = super.read(target, offset, count);
        if (read > 1) {
          read--;
          unread(target[offset + read] & 0xFF);
        }
        return read;
      }
    };
  }

  private InputStream unpack(InputStream in) throws IOException {
    return switch (this) {
      case GZIP -> new GZIPInputStream(in, BUFFER_BYTES);
      case XZ -> new XZInputStream(in, XZ_MEMORY_KIB);
      case BZIP2 -> new BZip2CompressorInputStream(in, true);
      case ZSTANDARD -> new ZstdCompressorInputStream(lastByteAlone(in));
      case ZLIB -> new InflaterInputStream(in);
    };
  }
}
