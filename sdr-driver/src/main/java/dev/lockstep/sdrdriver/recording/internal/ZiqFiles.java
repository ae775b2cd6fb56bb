package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Opens SatDump's {@code .ziq}: a header, a note, then IQ pairs, perhaps in Zstandard frames. */
final class ZiqFiles {
  static final String SIGNATURE = "ZIQ_";

  private static final String ORIGIN = "the ZIQ header";
  private static final int COMPRESSED = 4;
  private static final int BITS = 5;
  private static final int RATE = 6;
  private static final int NOTE_LENGTH = 14;
  private static final int HEADER_BYTES = 22;
  private static final int MAX_NOTE_BYTES = 1 << 20;

  private ZiqFiles() {}

  static Dataset open(Input file, ReadOptions options, Diagnostics diagnostics) throws IOException {
    ByteBuffer header = Headers.read(file, 0, HEADER_BYTES, diagnostics);
    Datatype stated =
        switch (header.get(BITS)) {
          case 8 -> Datatype.CS8;
          case 16 -> Datatype.CS16;
          case 32 -> Datatype.CF32;
          default ->
              throw Headers.damaged("ZIQ", "it gives neither 8, 16 nor 32 bits", diagnostics);
        };
    long noteBytes = header.getLong(NOTE_LENGTH);
    if (noteBytes < 0 || noteBytes > MAX_NOTE_BYTES || (header.get(COMPRESSED) & ~1) != 0) {
      throw Headers.damaged("ZIQ", "its flag or its note's length is impossible", diagnostics);
    }
    Metadata metadata =
        Headers.withRate(Metadata.NONE, (double) header.getLong(RATE), ORIGIN, diagnostics);
    if (noteBytes > 0) {
      byte[] note = Headers.bytes(Headers.read(file, HEADER_BYTES, (int) noteBytes, diagnostics));
      metadata = metadata.withDescription(new String(note, StandardCharsets.UTF_8));
    }
    Input samples = file.from(HEADER_BYTES + noteBytes);
    if (header.get(COMPRESSED) == 1) {
      samples = Compression.ZSTANDARD.open(samples, diagnostics);
    }
    Codec codec = Headers.codec(stated, 1, ORIGIN, options, diagnostics);
    return new Dataset("ZIQ", samples, Extents.of(0, samples.length()), codec, metadata, null);
  }
}
