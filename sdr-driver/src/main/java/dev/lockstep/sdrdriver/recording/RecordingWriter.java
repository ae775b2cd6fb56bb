package dev.lockstep.sdrdriver.recording;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.recording.internal.FrameWriter;
import dev.lockstep.sdrdriver.recording.internal.OutputPlan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Streams one channel to a headerless file, SigMF or WAV, as the path's extension says.
 *
 * <pre>{@code
 * WriteOptions options = WriteOptions.of(Metadata.of(2e6).withFrequency(915e6));
 * try (RecordingWriter out = RecordingWriter.create(Path.of("rx.sigmf-meta"), options)) {
 *   out.write(chunk, 0, chunk.length());
 *   out.finish();
 * }
 * }</pre>
 *
 * <p>The recording exists only after {@link #finish}; closing without it discards everything. Any
 * thread may finish it at any time, which gives a whole recording of the samples so far.
 */
public final class RecordingWriter implements AutoCloseable {
  private final FrameWriter frames;
  private final Metadata metadata;
  private final List<Annotation> annotations;
  private boolean finished;

  private RecordingWriter(OutputPlan plan, WriteOptions options) {
    frames = new FrameWriter(plan, options, FrameWriter.UNKNOWN_LENGTH);
    metadata = options.metadata();
    annotations = new ArrayList<>(metadata.annotations());
  }

  /** Starts a recording; {@code -} is standard output. */
  public static RecordingWriter create(Path path, WriteOptions options) {
    return new RecordingWriter(OutputPlan.of(path, options.datatype(), Datatype.CF32, 1), options);
  }

  /** Returns how the samples are stored. */
  public Datatype datatype() {
    return frames.datatype();
  }

  /**
   * Appends samples, with full scale at ±1. Integer types saturate, and real types drop Q. Samples
   * written after {@link #finish} are ignored.
   */
  public synchronized void write(IqBuffer source, int offset, int count) {
    if (!finished) {
      frames.write(source, offset, count);
    }
  }

  /** Adds an annotation. Any part of it past the last sample is cut off on finishing. */
  public synchronized void annotate(Annotation annotation) {
    annotations.add(annotation);
  }

  /** Returns the number of samples written. */
  public synchronized long samples() {
    return frames.length();
  }

  /** Returns how many I and Q values were saturated, or were NaN, on their way to an integer. */
  public synchronized long clippedValues() {
    return frames.clippedValues();
  }

  /** Completes the headers and gives the files their names. A second call does nothing. */
  public synchronized void finish() {
    if (!finished) {
      finished = true;
      frames.finish(metadata.withAnnotations(annotations));
    }
  }

  /** Discards the recording unless it was finished. */
  @Override
  public synchronized void close() {
    finished = true;
    frames.close();
  }
}
