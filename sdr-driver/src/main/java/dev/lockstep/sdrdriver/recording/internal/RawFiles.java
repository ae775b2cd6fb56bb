package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.internal.Diagnostics.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Opens headerless files, whose type only the name or the user can give. */
final class RawFiles {
  static final String CONTAINER = "headerless";

  private RawFiles() {}

  static Dataset open(Path path, Input input, ReadOptions options, Diagnostics diagnostics)
      throws IOException {
    Datatype datatype = options.datatype();
    diagnostics.from(Value.DATATYPE, Formats.GIVEN);
    if (datatype == null) {
      datatype = fromName(path, input, diagnostics);
    }
    // A live pipe must not be kept waiting for a sample of its data.
    Datatype better =
        input.canSeek() ? DatatypeGuess.of(input, 0).clearlyBetterThan(datatype) : null;
    if (better != null) {
      String name = DatatypeNames.common(better);
      diagnostics.warn(
          "it is read as "
              + DatatypeNames.common(datatype)
              + ", but the data look like "
              + name
              + ". If they are, give --format "
              + name
              + ".");
    }
    Extents all = Extents.of(0, input.length());
    return new Dataset(CONTAINER, input, all, Codec.of(datatype, 1), Metadata.NONE, null);
  }

  private static Datatype fromName(Path path, Input input, Diagnostics diagnostics)
      throws IOException {
    String extension = FileNames.extension(path);
    Datatype datatype = DatatypeNames.find(extension);
    diagnostics.from(Value.DATATYPE, "the extension " + extension);
    if (datatype != null && !datatype.complex() && NameHints.isSatDump(FileNames.name(path))) {
      datatype = new Datatype(datatype.encoding(), true, datatype.bigEndian());
      diagnostics.from(Value.DATATYPE, "the extension " + extension + ", in SatDump's pattern");
    }
    if (datatype == null && NameHints.isGqrx(FileNames.name(path))) {
      datatype = Datatype.CF32;
      diagnostics.from(Value.DATATYPE, "the name, in Gqrx's pattern");
    }
    if (datatype == null) {
      Datatype likeliest = DatatypeGuess.of(input, 0).likeliest();
      throw diagnostics.refuse(
          whyUnknown(extension)
              + ". Give it with --format"
              + (likeliest == null
                  ? ": cu8, cs8, cs16, cf32 or another; the data give no clue."
                  : "; the data look most like --format " + DatatypeNames.common(likeliest) + "."));
    }
    return datatype;
  }

  private static String whyUnknown(String extension) {
    if (extension.equals(SigmfFiles.DATA)) {
      return "its .sigmf-meta file is missing, so the sample type is unknown";
    }
    if (List.of(".wav", ".rf64").contains(extension)) {
      return "it has no WAV header, so the sample type is unknown";
    }
    return extension.isEmpty()
        ? "nothing tells the sample type"
        : "the extension " + Diagnostics.quote(extension) + " does not tell the sample type";
  }
}
