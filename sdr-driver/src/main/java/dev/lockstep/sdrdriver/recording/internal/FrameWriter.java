package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.WriteOptions;
import dev.lockstep.sdrdriver.recording.internal.OutputPlan.Container;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes a recording by frames, a frame being one sample of every channel. */
public final class FrameWriter implements AutoCloseable {
  /** Stands for a number of frames that is not known in advance. */
  public static final long UNKNOWN_LENGTH = -1;

  private final OutputPlan plan;
  private final Codec codec;
  private final byte[] chunk;
  private final @Nullable MessageDigest digest;
  private final @Nullable ContainerWriter wrapper;
  private final List<String> warnings = new ArrayList<>();
  private final OutputFile out;
  private final boolean force;

  /** The file beside the samples, which is claimed from the start and written at the end. */
  private @Nullable Path sidecar;

  private long length;
  private long clipped;

  /** Starts a recording that will have at most {@code maxLength} frames, if that is known. */
  public FrameWriter(OutputPlan plan, WriteOptions options, long maxLength) {
    this.plan = plan;
    force = options.force();
    codec = plan.codec();
    chunk = new byte[codec.chunkFrames() * codec.frameBytes()];
    Path path = plan.files().get(0);
    Container container = plan.container();
    boolean sigmf = container == Container.SIGMF || container == Container.SIGMF_ARCHIVE;
    if (sigmf) {
      SigmfOutput.check(path, options.metadata());
    }
    digest = sigmf && options.checksum() ? Checksum.sha512() : null;
    wrapper =
        switch (container) {
          case WAV -> new WavWriter(plan, options.metadata(), maxLength);
          case SIGMF_ARCHIVE -> new TarWriter(plan);
          case NPY -> new NpyWriter(plan);
          case SIGMF, RAW -> null;
        };
    plan.check(force);
    warnings.addAll(plan.warnings(options.metadata()));
    Path beside =
        container == Container.SIGMF
            ? plan.files().get(1)
            : PortaPackSidecar.toWrite(path, options.metadata(), warnings::add);
    out = OutputFile.create(path, force);
    try {
      if (beside != null) {
        OutputFile.check(beside, force);
        OutputFile.claim(beside);
        sidecar = beside;
      }
    } catch (RuntimeException e) {
      out.close();
      throw e;
    }
    if (wrapper != null) {
      wrapper.begin(out);
    }
  }

  /** Returns what the user should be told of the file's name and sidecar, a line each. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Returns how the samples are stored. */
  public Datatype datatype() {
    return plan.datatype();
  }

  /** Returns the number of frames written. */
  public long length() {
    return length;
  }

  /** Returns how many values were saturated, or were NaN, on their way to an integer type. */
  public long clippedValues() {
    return clipped;
  }

  /** Appends samples to a recording of one channel. */
  public void write(IqBuffer source, int offset, int count) {
    Objects.checkFromIndexSize(offset, count, source.length());
    for (int done = 0; done < count; done += codec.chunkFrames()) {
      int frames = Math.min(codec.chunkFrames(), count - done);
      clipped += codec.encode(source, offset + done, frames, chunk);
      writeBytes(chunk, frames);
    }
  }

  /** Completes the recording with its final metadata. */
  public void finish(Metadata metadata) {
    String sha512 = digest == null ? null : HexFormat.of().formatHex(digest.digest());
    Metadata kept = Timeline.trim(metadata, 0, length);
    long bytes = length * codec.frameBytes();
    if (wrapper != null) {
      wrapper.end(out, bytes, kept, sha512);
    }
    Path beside = releaseSidecar();
    if (beside == null) {
      out.commitForGood();
      return;
    }
    // Both files are whole on the disk before either takes its name.
    try (OutputFile text = OutputFile.create(beside, force)) {
      text.write(
          plan.container() == Container.SIGMF
              ? SigmfOutput.json(plan, kept, sha512)
              : PortaPackSidecar.text(metadata));
      text.flush();
      out.commitForGood();
      text.commitForGood();
    }
  }

  /** Discards the recording unless it was finished. */
  @Override
  public void close() {
    releaseSidecar();
    out.close();
  }

  private @Nullable Path releaseSidecar() {
    Path claimed = sidecar;
    sidecar = null;
    if (claimed != null) {
      OutputFile.release(claimed);
    }
    return claimed;
  }

  Codec codec() {
    return codec;
  }

  /** Appends at most a chunk of frames, using up {@code values}. */
  void writeValues(double[] values, int frames) {
    clipped += codec.encodeValues(values, frames, chunk);
    writeBytes(chunk, frames);
  }

  void writeBytes(byte[] bytes, int frames) {
    int count = frames * codec.frameBytes();
    if (digest != null) {
      digest.update(bytes, 0, count);
    }
    out.write(bytes, 0, count);
    length += frames;
  }
}
