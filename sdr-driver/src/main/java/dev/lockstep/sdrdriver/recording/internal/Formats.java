package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.internal.FileGuard;
import dev.lockstep.sdrdriver.internal.files.FileErrors;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.internal.Diagnostics.Value;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds out what a file is and opens it. A value given by the user comes first, then the header or
 * metadata, then a sidecar, then the file's name.
 */
final class Formats {
  static final String GIVEN = "your option";

  private Formats() {}

  static FrameReader open(Path given, ReadOptions options) {
    boolean standardInput = given.toString().equals("-");
    Diagnostics diagnostics = new Diagnostics(standardInput ? "standard input" : given.toString());
    try {
      Path path =
          standardInput ? given : GnuRadioFiles.samplesOf(locate(given, diagnostics), diagnostics);
      Path meta = standardInput ? null : SigmfFiles.metadataFor(path);
      Dataset dataset =
          meta != null
              ? SigmfFiles.open(meta, options, diagnostics)
              : openByContent(path, standardInput, options, diagnostics);
      try {
        Metadata metadata = complete(path, dataset, options, diagnostics);
        int channels = dataset.codec().channels();
        if (options.channel() >= channels) {
          throw diagnostics.refuse(
              "it has no channel "
                  + options.channel()
                  + (channels == 1
                      ? ", only channel 0."
                      : ". Choose 0 to " + (channels - 1) + "."));
        }
        return new FrameReader(dataset, metadata, options.channel(), diagnostics);
      } catch (RuntimeException e) {
        dataset.input().close();
        throw e;
      }
    } catch (IOException e) {
      throw FileErrors.reading(diagnostics.name(), e);
    }
  }

  /** Takes a bare name, or one that tab completion left unfinished, for its SigMF recording. */
  private static Path locate(Path given, Diagnostics diagnostics) {
    if (Files.exists(given) && !Files.isDirectory(given)) {
      return given;
    }
    String stem = FileNames.name(given).replaceFirst("(?i)\\.(sigmf(-|-data)?)?$", "");
    for (String extension : List.of(SigmfFiles.META, ".sigmf", SigmfFiles.DATA)) {
      Path found = FileNames.sibling(given, stem, extension);
      if (found != null) {
        return found;
      }
    }
    throw diagnostics.refuse(
        Files.isDirectory(given)
            ? "it is a folder. Name a recording in it."
            : "no such file. Check the path.");
  }

  private static Dataset openByContent(
      Path path, boolean standardInput, ReadOptions options, Diagnostics diagnostics)
      throws IOException {
    Input input;
    if (standardInput) {
      FileGuard.reads(Path.of("/dev/stdin"));
      input = new StreamInput(() -> new Pipe(System.in, false), false, Input.UNBOUNDED);
    } else if (Files.isRegularFile(path)) {
      input = new FileInput(path);
    } else {
      StreamInput.Source pipe = () -> new Pipe(new FileInputStream(path.toFile()), true);
      input = new StreamInput(pipe, false, Input.UNBOUNDED);
    }
    try {
      return openContainer(path, input, options, diagnostics);
    } catch (IOException | RuntimeException e) {
      input.close();
      throw e;
    }
  }

  private static Dataset openContainer(
      Path path, Input input, ReadOptions options, Diagnostics diagnostics) throws IOException {
    byte[] bytes = input.peek(0, 512);
    String start = Headers.text(bytes);
    if (WavFiles.recognises(start)) {
      return WavFiles.open(path, input, options, diagnostics);
    }
    if (start.startsWith(NpyFiles.SIGNATURE)) {
      return NpyFiles.open(input, options, diagnostics);
    }
    if (start.startsWith(ZiqFiles.SIGNATURE)) {
      return ZiqFiles.open(input, options, diagnostics);
    }
    if (MatFiles.recognises(start)) {
      return MatFiles.open(input, options, diagnostics);
    }
    if (BlueFiles.recognises(start)) {
      return BlueFiles.open(path, input, options, diagnostics);
    }
    if (GnuRadioFiles.recognises(start)) {
      return GnuRadioFiles.open(input, options, diagnostics);
    }
    if (SdriqFiles.recognises(path, bytes)) {
      return SdriqFiles.open(input, options, diagnostics);
    }
    if (CocoFiles.recognises(path, start)) {
      return CocoFiles.open(input, options, diagnostics);
    }
    if (SigmfArchives.recognises(path, start)) {
      return SigmfArchives.open(path, input, options, diagnostics);
    }
    Path headers = GnuRadioFiles.headersOf(path);
    if (headers != null) {
      return GnuRadioFiles.openDetached(headers, input, options, diagnostics);
    }
    ForeignFormats.refuse(path, start, options.datatype() != null, diagnostics);
    return RawFiles.open(path, input, options, diagnostics);
  }

  private static Metadata complete(
      Path path, Dataset dataset, ReadOptions options, Diagnostics diagnostics) {
    Metadata metadata = dataset.metadata();
    metadata = override(metadata, options.sampleRateHz(), options.frequencyHz(), diagnostics);
    metadata = PortaPackSidecar.complete(path, metadata, diagnostics);
    metadata = NameHints.complete(FileNames.name(path), metadata, diagnostics);
    if (metadata.sampleRateHz() == null && dataset.container().equals(WavFiles.CONTAINER)) {
      throw diagnostics.refuse(
          "its header gives a sample rate of 0, as when hackrf_transfer -w is killed. Give the"
              + " rate with --rate.");
    }
    return metadata;
  }

  private static Metadata override(
      Metadata metadata,
      @Nullable Double rate,
      @Nullable Double frequency,
      Diagnostics diagnostics) {
    Metadata result = metadata;
    if (rate != null) {
      result = result.withSampleRate(rate);
      diagnostics.from(Value.SAMPLE_RATE, GIVEN);
    }
    if (frequency != null) {
      result = result.withFrequency(frequency);
      diagnostics.from(Value.FREQUENCY, GIVEN);
    }
    return result;
  }

  /** Keeps buffering from asking a pipe for its position, and leaves standard input open. */
  private static final class Pipe extends FilterInputStream {
    private final boolean owned;

    Pipe(InputStream stream, boolean owned) {
      super(stream);
      this.owned = owned;
    }

    @Override
    public int available() {
      return 0;
    }

    @Override
    public void close() throws IOException {
      if (owned) {
        super.close();
      }
    }
  }
}
