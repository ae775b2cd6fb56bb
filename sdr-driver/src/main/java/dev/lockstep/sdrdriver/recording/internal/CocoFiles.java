package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.internal.Diagnostics.Value;
import java.io.IOException;
import java.nio.file.Path;

/** Opens Universal Radio Hacker's {@code .coco}: a compressed tar of one cf32 file. */
final class CocoFiles {
  private CocoFiles() {}

  static boolean recognises(Path path, String start) {
    return FileNames.extension(path).equals(".coco")
        && (Compression.of(start) != null || start.startsWith("ustar", 257));
  }

  static Dataset open(Input file, ReadOptions options, Diagnostics diagnostics) throws IOException {
    Compression compression = Compression.of(Headers.text(file.peek(0, 6)));
    if (!file.canSeek()) {
      throw diagnostics.refuse("an archive cannot be read from a pipe. Save it to a file first.");
    }
    TarArchive tar =
        new TarArchive(
            compression == null ? file : compression.open(file, diagnostics), diagnostics);
    Archive.Entry member = tar.firstFile();
    if (member == null) {
      throw diagnostics.refuse("it is damaged, or not the tar that URH writes. Fetch it again.");
    }
    Datatype given = options.datatype();
    diagnostics.from(Value.DATATYPE, given == null ? "the extension .coco" : Formats.GIVEN);
    Datatype datatype = given == null ? Datatype.CF32 : given;
    Input samples = tar.open(member);
    Extents all = Extents.of(0, samples.length());
    return new Dataset("URH archive", samples, all, Codec.of(datatype, 1), Metadata.NONE, null);
  }
}
