package dev.lockstep.calibration.data;

import dev.lockstep.calibration.data.internal.OutgoingFile;
import dev.lockstep.calibration.data.internal.PacketSymbols;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import java.nio.file.Path;
import java.util.function.LongToIntFunction;

/**
 * A file to send. Open it once in a process, and give each transmitter a {@link #newSender}. The
 * file stays on disk, and must not change while it is sent. Thread-safe.
 */
public final class DataSource implements AutoCloseable {
  private final OutgoingFile file;
  private final DataFormat format;

  private DataSource(OutgoingFile file, DataFormat format) {
    this.file = file;
    this.format = format;
  }

  /**
   * Reads a file through once, for its hash. A pipe, or {@code -} for standard input, is read to
   * its end into a temporary file.
   */
  public static DataSource open(Path path, DataFormat format) {
    return new DataSource(OutgoingFile.open(path), format);
  }

  /** Returns the format, which gives the signal's level and bandwidth. */
  public DataFormat format() {
    return format;
  }

  /** Returns the file's length. */
  public long bytes() {
    return file.bytes();
  }

  /** Returns the file's SHA-256. */
  public byte[] sha256() {
    return file.hash();
  }

  /** Returns how many packets carry the file and its hash. */
  public int packets() {
    return file.packets();
  }

  /** Returns a sender that is silent until it is given a receiver's requests. */
  public DataSender newSender() {
    return new DataSender(this);
  }

  /** Returns every packet once, in order, for a link with no feedback. Silence surrounds them. */
  public Waveform once() {
    return waveform(period -> period < packets() ? (int) period : -1);
  }

  /** Returns the length of {@link #once}, from sample 0 to the end of the last pulse. */
  public long onceSamples() {
    double edges = 2 * PacketSymbols.LEAD_IN * format.samplesPerSymbol();
    return (long) Math.ceil(packets() * format.packetSamples() + edges);
  }

  Waveform waveform(LongToIntFunction numberOfPeriod) {
    return Waveforms.shaped(
        new PacketSymbols(file, format.rms(), numberOfPeriod),
        format.samplesPerSymbol(),
        format.rolloff());
  }

  /** Closes the file, and deletes a temporary copy. */
  @Override
  public void close() {
    file.close();
  }
}
