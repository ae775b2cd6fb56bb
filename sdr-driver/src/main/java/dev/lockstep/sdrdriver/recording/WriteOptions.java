package dev.lockstep.sdrdriver.recording;

import org.jspecify.annotations.Nullable;

/**
 * How to write a recording: {@code WriteOptions.of(Metadata.of(2e6)).withDatatype(Datatype.CS16)}.
 *
 * @param metadata what SigMF and WAV files keep beside the samples
 * @param datatype how to store the samples; by default as the extension says, or else as floats
 * @param force whether to replace existing files
 * @param checksum whether SigMF gets a SHA-512, which limits writing to about 1 GB/s
 */
public record WriteOptions(
    Metadata metadata, @Nullable Datatype datatype, boolean force, boolean checksum) {

  /** No metadata, no overwriting and no checksum. */
  public static final WriteOptions DEFAULTS = of(Metadata.NONE);

  /** Returns the defaults with this metadata. */
  public static WriteOptions of(Metadata metadata) {
    return new WriteOptions(metadata, null, false, false);
  }

  /** Returns a copy with this metadata. */
  public WriteOptions withMetadata(Metadata other) {
    return new WriteOptions(other, datatype, force, checksum);
  }

  /** Returns a copy with this datatype. */
  public WriteOptions withDatatype(@Nullable Datatype type) {
    return new WriteOptions(metadata, type, force, checksum);
  }

  /** Returns a copy that does or does not replace existing files. */
  public WriteOptions withForce(boolean replace) {
    return new WriteOptions(metadata, datatype, replace, checksum);
  }

  /** Returns a copy that does or does not write a checksum. */
  public WriteOptions withChecksum(boolean write) {
    return new WriteOptions(metadata, datatype, force, write);
  }
}
