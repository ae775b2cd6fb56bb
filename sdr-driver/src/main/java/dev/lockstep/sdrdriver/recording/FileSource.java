package dev.lockstep.sdrdriver.recording;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.recording.internal.NonBlockingReader;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Plays a recording, and states its sample rate and centre frequency. Port: {@code out}.
 *
 * <p>{@code graph.from(Recordings.source(Path.of("capture.sigmf-meta")).repeat())}
 *
 * @param <B> the stream's buffer: complex or real
 */
public final class FileSource<B> implements Source<B> {
  private static final int REAL_CHUNK = 4096;

  private final Output<B> out;
  private final Path path;
  private final NonBlockingReader reader;
  private final IqBuffer scratch = new IqBuffer(REAL_CHUNK);
  private Consumer<String> warnings = FileSource::log;

  FileSource(StreamType<B> type, Path path, ReadOptions options) {
    this.out = new Output<>("out", type);
    this.path = path;
    reader = new NonBlockingReader(path, options, warning -> warnings.accept(warning));
  }

  /** Starts again at the end, without end. A pipe cannot. */
  public FileSource<B> repeat() {
    reader.repeat();
    return this;
  }

  /** Sends the reader's warnings to {@code listener} instead of the system logger. */
  public FileSource<B> onWarning(Consumer<String> listener) {
    warnings = listener;
    return this;
  }

  @Override
  public Output<B> out() {
    return out;
  }

  @Override
  public void prepare() {
    if (out.type().equals(StreamType.REAL) && reader.datatype().complex()) {
      throw new BadInputException(
          path + " holds complex samples. Read it as a complex stream, or give a real format.");
    }
    Double rate = reader.metadata().sampleRateHz();
    if (rate != null) {
      out.sampleRate(rate);
    }
    Double frequency = reader.metadata().frequencyHz();
    if (frequency != null) {
      out.centerFrequency(frequency);
    }
  }

  @Override
  public Status work() {
    while (out.space() > 0) {
      int count;
      if (out.buffer() instanceof IqBuffer samples) {
        count = reader.poll(samples, out.offset(), out.space());
      } else {
        count = reader.poll(scratch, 0, Math.min(REAL_CHUNK, out.space()));
        System.arraycopy(scratch.i(), 0, out.buffer(), out.offset(), Math.max(0, count));
      }
      if (count <= 0) {
        return count == NonBlockingReader.END ? Status.DONE : Status.WAITING;
      }
      out.produce(count);
    }
    return Status.OK;
  }

  @Override
  public void close() {
    reader.close();
  }

  static void log(String warning) {
    System.getLogger(Recordings.class.getName()).log(System.Logger.Level.WARNING, warning);
  }
}
