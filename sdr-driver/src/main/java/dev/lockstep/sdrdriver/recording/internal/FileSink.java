package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.WriteOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Records a complex or real stream. Port: {@code in}.
 *
 * @param <B> the stream's buffer
 */
public final class FileSink<B> implements Sink<B> {
  private static final Datatype AUDIO = new Datatype(Encoding.I16, false, false);
  private static final int REAL_CHUNK = 4096;

  private final Input<B> in;
  private final Path path;
  private final OutputPlan plan;
  private final Consumer<String> warnings;
  private final IqBuffer scratch = new IqBuffer(REAL_CHUNK);
  private final List<Path> claimed = new ArrayList<>();
  private WriteOptions options;
  private @Nullable FrameWriter writer;

  /** Takes a complex or real stream, and where to tell of clipping. */
  public FileSink(StreamType<B> type, Path path, WriteOptions options, Consumer<String> warnings) {
    this.in = new Input<>("in", type);
    this.path = path;
    this.options = options;
    this.warnings = warnings;
    boolean complex = type.equals(StreamType.COMPLEX);
    Datatype real = FileNames.extension(path).equals(".wav") ? AUDIO : Datatype.F32;
    plan = OutputPlan.of(path, options.datatype(), complex ? Datatype.CF32 : real, 1);
    if (plan.datatype().complex() != complex) {
      throw new BadInputException(
          path
              + ": "
              + DatatypeNames.common(plan.datatype())
              + " cannot hold a "
              + type
              + " stream. Use a format such as "
              + (complex ? "cf32 or cs8." : "f32 or s16."));
    }
  }

  @Override
  public Input<B> in() {
    return in;
  }

  @Override
  public void prepare() {
    Metadata metadata = options.metadata();
    if (metadata.sampleRateHz() == null && in.hasSampleRate()) {
      metadata = metadata.withSampleRate(in.sampleRate());
    } else if (metadata.sampleRateHz() == null && plan.container() == OutputPlan.Container.WAV) {
      throw new BadInputException(path + ": WAV needs a sample rate. Give the source one.");
    }
    if (metadata.frequencyHz() == null
        && in.centerFrequency().isPresent()
        && plan.datatype().complex()) {
      metadata = metadata.withFrequency(in.centerFrequency().getAsDouble());
    }
    options = options.withMetadata(metadata);
    // Claimed here, so that checking a graph finds a clash before any block starts.
    for (Path file : plan.files()) {
      OutputFile.claim(file);
      claimed.add(file);
    }
  }

  @Override
  public void start() {
    releaseClaims();
    writer = new FrameWriter(plan, options, FrameWriter.UNKNOWN_LENGTH);
    writer.warnings().forEach(line -> warnings.accept(FileBlocks.asSettings(line)));
  }

  @Override
  public Status work() {
    FrameWriter out = Objects.requireNonNull(writer);
    if (in.buffer() instanceof IqBuffer samples) {
      out.write(samples, in.offset(), in.available());
      in.consume(in.available());
    }
    while (in.available() > 0) {
      int count = Math.min(REAL_CHUNK, in.available());
      System.arraycopy(in.buffer(), in.offset(), scratch.i(), 0, count);
      out.write(scratch, 0, count);
      in.consume(count);
    }
    return Status.OK;
  }

  @Override
  public void finish() {
    FrameWriter out = Objects.requireNonNull(writer);
    out.finish(options.metadata());
    if (out.clippedValues() > 0) {
      warnings.accept(
          path
              + ": "
              + out.clippedValues()
              + " values were clipped at full scale, or were NaN. Lower the gain or write floats.");
    }
  }

  @Override
  public void close() {
    releaseClaims();
    if (writer != null) {
      writer.close();
    }
  }

  private void releaseClaims() {
    claimed.forEach(OutputFile::release);
    claimed.clear();
  }
}
