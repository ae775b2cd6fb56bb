package dev.lockstep.sdrdriver.recording;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.recording.internal.FileSink;
import java.nio.file.Path;

/**
 * The blocks that play and record files.
 *
 * <pre>{@code
 * graph.from(Recordings.source(Path.of("capture.sigmf-meta")))
 *     .through(new FrequencyShift(-1e6))
 *     .to(Recordings.sink(Path.of("channel.sigmf-meta")));
 * }</pre>
 *
 * <p>A sink takes its rate and frequency from the stream unless its options give them. Its file
 * appears when the graph ends cleanly or is stopped, and not after a failure.
 */
public final class Recordings {
  private Recordings() {}

  /** Plays a recording as complex samples. */
  public static FileSource<IqBuffer> source(Path path) {
    return source(path, ReadOptions.DEFAULTS);
  }

  /** Plays a recording as complex samples, with values that override the file's own. */
  public static FileSource<IqBuffer> source(Path path, ReadOptions options) {
    return new FileSource<>(StreamType.COMPLEX, path, options);
  }

  /** Plays a recording of real samples, such as {@code .f32} or mono WAV. */
  public static FileSource<float[]> realSource(Path path, ReadOptions options) {
    return new FileSource<>(StreamType.REAL, path, options);
  }

  /** Records complex samples to a new file, in the format that the extension names. */
  public static Sink<IqBuffer> sink(Path path) {
    return sink(path, WriteOptions.DEFAULTS);
  }

  /** Records complex samples. */
  public static Sink<IqBuffer> sink(Path path, WriteOptions options) {
    return new FileSink<>(StreamType.COMPLEX, path, options, FileSource::log);
  }

  /** Records real samples. WAV is 16-bit mono audio unless the options say otherwise. */
  public static Sink<float[]> realSink(Path path, WriteOptions options) {
    return new FileSink<>(StreamType.REAL, path, options, FileSource::log);
  }
}
