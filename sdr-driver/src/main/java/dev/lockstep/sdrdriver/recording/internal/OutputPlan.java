package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import dev.lockstep.sdrdriver.recording.Metadata;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a path asks to be written, settled before anything touches the disk.
 *
 * @param files the samples' file, then any metadata file
 */
public record OutputPlan(Container container, List<Path> files, Datatype datatype, int channels) {
  /** What surrounds the samples. */
  public enum Container {
    RAW,
    SIGMF,
    SIGMF_ARCHIVE,
    WAV,
    NPY
  }

  /**
   * Reads the container, and perhaps the datatype, from the extension.
   *
   * @param given the datatype that the user asked for, if any
   * @param natural the datatype to come nearest to if neither the user nor the extension names one
   */
  public static OutputPlan of(Path path, @Nullable Datatype given, Datatype natural, int channels) {
    String extension = FileNames.extension(path);
    String stem = FileNames.stem(path);
    return switch (extension) {
      case SigmfFiles.META, SigmfFiles.DATA -> {
        Path data =
            extension.equals(SigmfFiles.DATA) ? path : path.resolveSibling(stem + SigmfFiles.DATA);
        Path meta =
            extension.equals(SigmfFiles.META) ? path : path.resolveSibling(stem + SigmfFiles.META);
        yield new OutputPlan(
            Container.SIGMF, List.of(data, meta), sigmf(path, given, natural), channels);
      }
      case ".sigmf" ->
          new OutputPlan(
              Container.SIGMF_ARCHIVE, List.of(path), sigmf(path, given, natural), channels);
      case ".wav", ".rf64" ->
          new OutputPlan(Container.WAV, List.of(path), wav(path, given, natural), channels);
      case ".npy" ->
          new OutputPlan(Container.NPY, List.of(path), npy(path, given, natural), channels);
      case ".gz", ".xz", ".zip", ".bz2", ".zst", ".tar" ->
          throw new BadInputException(
              "Cannot write " + path + " packed. Write .sigmf or a plain file, and pack that.");
      default -> new OutputPlan(Container.RAW, List.of(path), raw(path, given, natural), channels);
    };
  }

  /** Refuses the plan if any of its files could not be created. */
  public void check(boolean force) {
    files.forEach(file -> OutputFile.check(file, force));
  }

  /** Returns a line for each thing that the file's name will tell a reader, and that is untrue. */
  List<String> warnings(Metadata metadata) {
    Path path = files.get(0);
    List<String> lines = new ArrayList<>();
    for (String claim : NameHints.contradictions(FileNames.name(path), metadata)) {
      lines.add("the name of " + path + " says " + claim + ". Rename it.");
    }
    if (container == Container.RAW && ForeignFormats.isNamedAsContainer(path)) {
      lines.add(path + " holds bare samples, not the format that its extension names.");
    }
    return lines;
  }

  Codec codec() {
    return container == Container.WAV
        ? Codec.forWav(datatype, channels)
        : Codec.of(datatype, channels);
  }

  private static Datatype sigmf(Path path, @Nullable Datatype given, Datatype natural) {
    if (given != null && given.encoding() == Encoding.I24) {
      throw new BadInputException(path + ": SigMF has no 24-bit type. Use cs32.");
    }
    Datatype type = given == null ? natural : given;
    return type.encoding() == Encoding.I24
        ? new Datatype(Encoding.I32, type.complex(), false)
        : type;
  }

  private static Datatype wav(Path path, @Nullable Datatype given, Datatype natural) {
    Datatype type = given == null ? natural : given;
    Encoding encoding =
        switch (type.encoding()) {
          case I8 -> Encoding.U8;
          case U16 -> Encoding.I16;
          case U32 -> Encoding.I32;
          default -> type.encoding();
        };
    Datatype nearest = new Datatype(encoding, type.complex(), false);
    if (given != null && !given.equals(nearest)) {
      throw new BadInputException(
          path
              + ": WAV cannot hold "
              + DatatypeNames.common(given)
              + ". Use "
              + DatatypeNames.common(nearest)
              + ", which loses nothing.");
    }
    return nearest;
  }

  /** Unless told otherwise it holds floats, which NumPy loads ready to use. */
  private static Datatype npy(Path path, @Nullable Datatype given, Datatype natural) {
    if (given != null && given.encoding() == Encoding.I24) {
      throw new BadInputException(path + ": NumPy has no 24-bit type. Use cs32 or cf32.");
    }
    boolean wide = natural.encoding() != Encoding.F32 && natural.encoding().bytes() >= 4;
    return given != null
        ? given
        : new Datatype(wide ? Encoding.F64 : Encoding.F32, natural.complex(), false);
  }

  private static Datatype raw(Path path, @Nullable Datatype given, Datatype natural) {
    Datatype named = DatatypeNames.find(FileNames.extension(path));
    if (named != null
        && (given == null ? natural : given).complex()
        && NameHints.isSatDump(FileNames.name(path))) {
      named = new Datatype(named.encoding(), true, named.bigEndian());
    }
    if (given != null && named != null && !given.equals(named)) {
      throw new BadInputException(
          path
              + ": the extension means "
              + DatatypeNames.common(named)
              + ", but the format asked for is "
              + DatatypeNames.common(given)
              + ". Change one of them.");
    }
    if (given == null && named == null && !OutputFile.isDevice(path)) {
      throw new BadInputException(
          path
              + ": the name does not say what to write. End it in .sigmf-meta, .sigmf, .wav, .npy or a"
              + " type such as .cs8 or .cf32, or name a type with --to.");
    }
    return given != null ? given : named != null ? named : natural;
  }
}
