package dev.lockstep.calibration.data.internal;

import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.internal.files.FileErrors;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/** Reads any file, or standard input, as bytes. Port: {@code out}. */
final class ByteSource implements Source<byte[]> {
  private final Output<byte[]> out = new Output<>("out", StreamType.BYTE);
  private final Path path;
  private InputStream file = InputStream.nullInputStream();

  ByteSource(Path path) {
    this.path = path;
  }

  @Override
  public Output<byte[]> out() {
    return out;
  }

  @Override
  public void prepare() {
    DataFiles.checkInput(path);
  }

  @Override
  public void start() throws IOException {
    file = DataFiles.openInput(path);
  }

  @Override
  public Status work() {
    try {
      int count = out.space() == 0 ? 0 : file.read(out.buffer(), out.offset(), out.space());
      out.produce(Math.max(0, count));
      return count < 0 ? Status.DONE : Status.OK;
    } catch (IOException e) {
      throw FileErrors.reading(DataFiles.nameOfInput(path), e);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
