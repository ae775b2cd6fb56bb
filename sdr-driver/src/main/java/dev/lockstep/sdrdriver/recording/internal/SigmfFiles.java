package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Opens SigMF that lies in a folder: a metadata file and its dataset. */
final class SigmfFiles {
  static final String META = ".sigmf-meta";
  static final String DATA = ".sigmf-data";

  private SigmfFiles() {}

  /** Returns the metadata that describes a file, which may be the file itself, or null. */
  static @Nullable Path metadataFor(Path path) throws IOException {
    String extension = FileNames.extension(path);
    if (extension.equals(META)) {
      return path;
    }
    if (extension.equals(DATA)) {
      return FileNames.sibling(path, FileNames.stem(path), META);
    }
    for (String stem : new String[] {FileNames.stem(path), FileNames.name(path)}) {
      Path meta = path.resolveSibling(stem + META);
      if (Files.isRegularFile(meta) && FileNames.name(path).equals(datasetOf(meta))) {
        return meta;
      }
    }
    return null;
  }

  static Dataset open(Path meta, ReadOptions options, Diagnostics diagnostics) throws IOException {
    if (!Files.isRegularFile(meta)) {
      throw diagnostics.refuse("SigMF metadata must be a regular file. Copy it to one.");
    }
    SigmfMetadata metadata = read(meta, diagnostics);
    Path data = findData(meta, metadata, diagnostics);
    Input input = new FileInput(data);
    try {
      return metadata.describe("SigMF", input, options);
    } catch (RuntimeException e) {
      input.close();
      throw e;
    }
  }

  /**
   * Returns the plain file name in core:dataset. A path is refused, unless it is only the place
   * where the recording's own {@code ownName} once lay.
   */
  static String datasetName(SigmfMetadata metadata, String ownName, Diagnostics diagnostics) {
    String stated = metadata.dataset();
    if (stated == null) {
      return ownName;
    }
    String name = stated.replaceFirst("^\\./", "");
    if (name.matches("[^/\\\\\\x00]+") && !name.matches("\\.\\.?|[A-Za-z]:.*")) {
      return name;
    }
    if (!name.contains("..") && (name.endsWith("/" + ownName) || name.endsWith("\\" + ownName))) {
      return ownName;
    }
    throw outside(stated, diagnostics);
  }

  private static Path findData(Path meta, SigmfMetadata metadata, Diagnostics diagnostics)
      throws IOException {
    String ownName = FileNames.stem(meta) + DATA;
    String name = datasetName(metadata, ownName, diagnostics);
    if (metadata.dataset() != null) {
      Path named;
      try {
        named = meta.resolveSibling(name);
      } catch (InvalidPathException e) {
        throw diagnostics.refuse(metadata.missing(name));
      }
      if (Files.isRegularFile(named)) {
        Path folder = meta.toAbsolutePath().resolveSibling(".").toRealPath();
        if (!named.toRealPath().startsWith(folder)) {
          throw outside(name, diagnostics);
        }
        return named;
      }
    }
    Path own = FileNames.sibling(meta, FileNames.stem(meta), DATA);
    if (own == null) {
      throw diagnostics.refuse(metadata.missing(name));
    }
    if (!name.equals(ownName)) {
      diagnostics.warn(
          "core:dataset " + Diagnostics.quote(name) + " is missing, so " + ownName + " is read.");
    }
    return own;
  }

  private static BadInputException outside(String dataset, Diagnostics diagnostics) {
    return diagnostics.refuse(
        "core:dataset "
            + Diagnostics.quote(dataset)
            + " leads outside the recording's folder. It must name a file beside the metadata.");
  }

  private static SigmfMetadata read(Path meta, Diagnostics diagnostics) throws IOException {
    try (Input input = new FileInput(meta)) {
      return new SigmfMetadata(input, diagnostics);
    }
  }

  private static @Nullable String datasetOf(Path meta) throws IOException {
    try {
      return read(meta, new Diagnostics(meta.toString())).dataset();
    } catch (BadInputException e) {
      return null;
    }
  }
}
