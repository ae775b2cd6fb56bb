package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.sdrdriver.internal.files.FileErrors;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Reads a recording by frames, a frame being one sample of every channel. */
public final class FrameReader implements AutoCloseable {
  private final Dataset dataset;
  private final Diagnostics diagnostics;
  private final Metadata metadata;
  private final int channel;
  private final int frameBytes;
  private final byte[] chunk;
  private final Checksum checksum;
  private long position;
  private long length;
  private boolean levelChecked;
  private boolean verified;

  FrameReader(Dataset dataset, Metadata metadata, int channel, Diagnostics diagnostics) {
    this.dataset = dataset;
    this.metadata = metadata;
    this.channel = channel;
    this.diagnostics = diagnostics;
    frameBytes = dataset.codec().frameBytes();
    chunk = new byte[dataset.codec().chunkFrames() * frameBytes];
    checksum = new Checksum(dataset.input(), dataset.sha512(), diagnostics);
    length = -1;
    if (dataset.input().length() != Input.UNBOUNDED) {
      endAt(dataset.extents().total());
    }
  }

  /** Opens a recording in any supported format. */
  public static FrameReader open(Path path, ReadOptions options) {
    return Formats.open(path, options);
  }

  /** Returns the format's name, such as {@code SigMF}. */
  public String container() {
    return dataset.container();
  }

  /** Returns how the samples are stored. */
  public Datatype datatype() {
    return dataset.codec().datatype();
  }

  /** Returns the size from which a value is at an end of its range: just under 1, or 1. */
  public float fullScale() {
    Codec codec = dataset.codec();
    // The margin covers rounding, and the step by which the highest level falls short of 1.
    double margin = codec.zero() % 1 == 0 ? 1.25 : 0.25;
    return datatype().encoding().isFloat() ? 1 : (float) (1 - margin / codec.scale());
  }

  /** Returns the number of channels. */
  public int channels() {
    return dataset.codec().channels();
  }

  /** Returns the channel that {@link #read} gives. */
  public int channel() {
    return channel;
  }

  /** Returns the metadata, with the user's overrides. */
  public Metadata metadata() {
    return metadata;
  }

  /** Returns the sample rate, or asks for it because {@code purpose} needs it. */
  public double requireRate(String purpose) {
    Double rate = metadata.sampleRateHz();
    if (rate == null) {
      throw diagnostics.refuse(
          "the sample rate is unknown, and " + purpose + " needs it. Give it with --rate.");
    }
    return rate;
  }

  /** Returns the origins of the values, and the warnings. */
  public Diagnostics diagnostics() {
    return diagnostics;
  }

  /** Returns the warnings so far. */
  public List<String> warnings() {
    return diagnostics.warnings();
  }

  /** Says whether the stated checksum is right; null without one, or until all has been read. */
  public @Nullable Boolean checksumMatches() {
    return checksum.matches();
  }

  /** Returns the number of frames, once known. */
  public OptionalLong length() {
    return length < 0 ? OptionalLong.empty() : OptionalLong.of(length);
  }

  /** Returns the number of frames, reading a compressed file to its end if it does not say. */
  public OptionalLong countedLength() {
    if (length < 0 && canSeek()) {
      long resume = position;
      seek(0);
      while (length < 0) {
        readBytes(chunk, chunk.length / frameBytes);
      }
      seek(resume);
    }
    return length();
  }

  /** Returns the index of the next frame. */
  public long position() {
    return position;
  }

  /** Says whether {@link #seek} can go back. */
  public boolean canSeek() {
    return dataset.input().canSeek();
  }

  /** Makes {@code frame} the next to be read. */
  public void seek(long frame) {
    Limits.checkIndex(frame);
    if (frame < position && !canSeek()) {
      throw diagnostics.refuse("a pipe cannot be read twice. Save the samples to a file first.");
    }
    if (frame != position) {
      checksum.abandon();
      position = Math.min(frame, length < 0 ? Input.UNBOUNDED / frameBytes : length);
    }
  }

  /** Reads samples of the chosen channel, and returns how many: {@code count} until the end. */
  public int read(IqBuffer target, int offset, int count) {
    Objects.checkFromIndexSize(offset, count, target.length());
    int done = 0;
    while (done < count) {
      int frames = readBytes(chunk, Math.min(count - done, chunk.length / frameBytes));
      if (frames == 0) {
        break;
      }
      dataset.codec().decode(chunk, frames, channel, target, offset + done);
      done += frames;
    }
    if (!levelChecked && done > 0) {
      // A graph or a message never adds up the whole, so nonsense is looked for at the start.
      levelChecked = true;
      double power = Samples.energy(target, offset, done) / done;
      if (power > 1 && Double.isFinite(power)) {
        diagnostics.checkLevel(power);
      }
    }
    return done;
  }

  @Override
  public void close() {
    try {
      dataset.input().close();
    } catch (IOException e) {
      throw FileErrors.reading(diagnostics.name(), e);
    }
  }

  Codec codec() {
    return dataset.codec();
  }

  Dataset dataset() {
    return dataset;
  }

  /** Reads whole frames as they are stored, and returns how many: {@code frames} until the end. */
  int readBytes(byte[] target, int frames) {
    int wanted = (int) Math.min(frames, length < 0 ? frames : length - position) * frameBytes;
    long start = position * frameBytes;
    Extents extents = dataset.extents();
    int done = 0;
    try {
      while (done < wanted && extents.locate(start + done)) {
        int count = (int) Math.min(wanted - done, extents.available());
        checksum.skipTo(extents.position());
        int read = dataset.input().read(extents.position(), target, done, count);
        checksum.add(target, done, read);
        done += read;
        if (read < count) {
          break;
        }
      }
      if (done < wanted) {
        endEarly(start + done);
      }
      position += done / frameBytes;
      if (position == length) {
        checksum.finish();
        verify();
      }
    } catch (IOException e) {
      throw FileErrors.reading(diagnostics.name(), e);
    }
    return done / frameBytes;
  }

  private void verify() throws IOException {
    if (!verified) {
      verified = true;
      dataset.input().verify();
    }
  }

  private void endEarly(long bytes) {
    long stated = dataset.extents().total();
    if (bytes < stated && stated < Input.UNBOUNDED / 2) {
      diagnostics.warn(
          "it is cut off: " + bytes + " of " + stated + " bytes of samples could be read.");
    }
    endAt(bytes);
  }

  private void endAt(long bytes) {
    length = bytes / frameBytes;
    long spare = bytes % frameBytes;
    if (spare > 0) {
      diagnostics.warn(
          "it ends inside a sample. The "
              + length
              + " whole samples are kept and the last "
              + (spare == 1 ? "byte is" : spare + " bytes are")
              + " ignored.");
    }
  }
}
