package dev.lockstep.sdrdriver.recording;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;

/**
 * Streams one channel of a recording in any supported format, in constant memory.
 *
 * <pre>{@code
 * try (RecordingReader in = RecordingReader.open(Path.of("capture.sigmf-meta"))) {
 *   IqBuffer chunk = new IqBuffer(8192);
 *   for (int n; (n = in.read(chunk, 0, chunk.length())) > 0; ) { … }
 *   in.warnings().forEach(System.err::println);
 * }
 * }</pre>
 *
 * <p>A file that cannot be understood gives a {@link dev.lockstep.flowgraph.BadInputException}. A
 * reader serves one thread at a time.
 */
public final class RecordingReader implements AutoCloseable {
  private final FrameReader frames;

  private RecordingReader(FrameReader frames) {
    this.frames = frames;
  }

  /** Opens a recording; {@code -} is standard input. */
  public static RecordingReader open(Path path) {
    return open(path, ReadOptions.DEFAULTS);
  }

  /** Opens a recording, with values that override the file's own. */
  public static RecordingReader open(Path path, ReadOptions options) {
    return new RecordingReader(FrameReader.open(path, options));
  }

  /** Returns how the samples are stored. */
  public Datatype datatype() {
    return frames.datatype();
  }

  /** Returns the number of channels in the file. An I and Q pair is one channel. */
  public int channels() {
    return frames.channels();
  }

  /** Returns the rate, frequency and whatever else is known. */
  public Metadata metadata() {
    return frames.metadata();
  }

  /** Returns the number of samples in each channel; a pipe has none until it has ended. */
  public OptionalLong samples() {
    return frames.countedLength();
  }

  /**
   * Reads the next samples, with full scale at ±1. Real samples have a Q of zero.
   *
   * @return how many were read: fewer than {@code count} only at the end, and then 0
   */
  public int read(IqBuffer target, int offset, int count) {
    return frames.read(target, offset, count);
  }

  /** Returns the index of the next sample. */
  public long position() {
    return frames.position();
  }

  /** Says whether {@link #seek} can go back. A pipe cannot; a compressed archive does, slowly. */
  public boolean canSeek() {
    return frames.canSeek();
  }

  /** Makes {@code sample} the next to be read. Past the end, there is nothing to read. */
  public void seek(long sample) {
    frames.seek(sample);
  }

  /** Returns what the user should be told, a line each. Reading to the end can add more. */
  public List<String> warnings() {
    return frames.warnings();
  }

  @Override
  public void close() {
    frames.close();
  }
}
