package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.recording.Metadata;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipEncodingHelper;
import org.jspecify.annotations.Nullable;

/** Wraps samples of unknown length as a SigMF archive: NAME/NAME.sigmf-data, then its metadata. */
final class TarWriter implements ContainerWriter {
  /** A plain tar header holds a name of 100 bytes. */
  private static final int MAX_STEM_BYTES = 44;

  private final OutputPlan plan;
  private final String prefix;

  TarWriter(OutputPlan plan) {
    this.plan = plan;
    Path path = plan.files().get(0);
    if (OutputFile.isDevice(path)) {
      throw new BadInputException("Cannot write a SigMF archive to " + path + ". Give a file.");
    }
    String stem = FileNames.stem(path);
    boolean fits =
        stem.getBytes(StandardCharsets.UTF_8).length <= MAX_STEM_BYTES
            && stem.matches("[^.\\\\][^\\\\]*");
    prefix = fits ? stem + "/" + stem : "recording/recording";
  }

  @Override
  public void begin(OutputFile out) {
    out.write(new byte[TarArchive.BLOCK]);
  }

  @Override
  public void end(OutputFile out, long dataBytes, Metadata metadata, @Nullable String sha512) {
    byte[] json = SigmfOutput.json(plan, metadata, sha512);
    pad(out);
    out.write(header(SigmfFiles.META, json.length));
    out.write(json);
    pad(out);
    out.write(new byte[2 * TarArchive.BLOCK]);
    out.overwrite(0, header(SigmfFiles.DATA, dataBytes));
  }

  private static void pad(OutputFile out) {
    out.write(new byte[Math.floorMod(-out.size(), TarArchive.BLOCK)]);
  }

  /** From 8 GiB the size is in base 256, which every current tar reads. */
  private byte[] header(String extension, long size) {
    TarArchiveEntry entry = new TarArchiveEntry(prefix + extension);
    entry.setSize(size);
    entry.setModTime(0);
    byte[] header = new byte[TarArchive.BLOCK];
    try {
      entry.writeEntryHeader(
          header, ZipEncodingHelper.getZipEncoding(StandardCharsets.UTF_8), true);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot name " + prefix + " in a tar archive.", e);
    }
    return header;
  }
}
