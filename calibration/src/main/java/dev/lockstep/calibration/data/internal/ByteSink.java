package dev.lockstep.calibration.data.internal;

import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes bytes as they are, to a file that gets its name at a clean end. Port: {@code in}. */
final class ByteSink implements Sink<byte[]> {
  private final Input<byte[]> in = new Input<>("in", StreamType.BYTE);
  private final Path path;
  private final boolean force;
  private @Nullable OutputFile file;

  ByteSink(Path path, boolean force) {
    this.path = path;
    this.force = force;
  }

  @Override
  public Input<byte[]> in() {
    return in;
  }

  @Override
  public void prepare() {
    OutputFile.check(path, force);
  }

  @Override
  public void start() {
    file = OutputFile.create(path, force);
  }

  @Override
  public Status work() {
    if (in.available() > 0) {
      Objects.requireNonNull(file).write(in.buffer(), in.offset(), in.available());
      in.consume(in.available());
    }
    return Status.OK;
  }

  @Override
  public void finish() {
    Objects.requireNonNull(file).commit();
  }

  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
  }
}
