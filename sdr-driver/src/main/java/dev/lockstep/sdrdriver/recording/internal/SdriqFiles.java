package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.zip.CRC32;

/** Opens SDRangel's {@code .sdriq}: 32 bytes of header, then pairs of 16 or 24 bits. */
final class SdriqFiles {
  private static final String ORIGIN = "the SDRangel header";
  private static final int RATE = 0;
  private static final int FREQUENCY = 4;
  private static final int TIME = 12;
  private static final int BITS = 20;
  private static final int CHECKSUM = 28;
  private static final int HEADER_BYTES = 32;

  /** Older versions count seconds, and newer ones milliseconds. In seconds this is year 5138. */
  private static final long LEAST_MILLISECONDS = 100_000_000_000L;

  private SdriqFiles() {}

  /** The header has no signature, so it is known by its checksum or by the file's name. */
  static boolean recognises(Path path, byte[] start) {
    if (start.length < HEADER_BYTES) {
      return false;
    }
    ByteBuffer header = ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN);
    return (header.getInt(BITS) == 16 || header.getInt(BITS) == 24)
        && (isIntact(header) || FileNames.extension(path).equals(".sdriq"));
  }

  static Dataset open(Input input, ReadOptions options, Diagnostics diagnostics)
      throws IOException {
    ByteBuffer header = Headers.read(input, 0, HEADER_BYTES, diagnostics);
    if (!isIntact(header)) {
      diagnostics.warn("its header's checksum is wrong, so its rate and frequency may be too.");
    }
    int bits = header.getInt(BITS);
    Datatype stated = new Datatype(bits == 16 ? Encoding.I16 : Encoding.I32, true, false);
    Codec codec = Headers.codec(stated, 1, ORIGIN, options, diagnostics);
    if (bits == 24) {
      codec = Codec.ofLowBits(codec.datatype(), codec.channels(), bits);
    }
    long time = header.getLong(TIME);
    long ticks = time < LEAST_MILLISECONDS ? 1 : 1000;
    long seconds = time / ticks;
    Metadata metadata =
        Headers.startingAt(Headers.time((double) seconds, (double) (time % ticks) / 1000));
    double rate = (double) Integer.toUnsignedLong(header.getInt(RATE));
    metadata = Headers.withRate(metadata, rate, ORIGIN, diagnostics);
    metadata =
        Headers.withFrequency(metadata, (double) header.getLong(FREQUENCY), ORIGIN, diagnostics);
    Extents extents = Extents.of(HEADER_BYTES, input.length() - HEADER_BYTES);
    return new Dataset("SDRangel", input, extents, codec, metadata, null);
  }

  private static boolean isIntact(ByteBuffer header) {
    CRC32 crc = new CRC32();
    crc.update(header.slice(0, CHECKSUM));
    return (int) crc.getValue() == header.getInt(CHECKSUM);
  }
}
