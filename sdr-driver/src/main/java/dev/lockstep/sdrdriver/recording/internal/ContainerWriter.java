package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.recording.Metadata;
import org.jspecify.annotations.Nullable;

/** Writes what surrounds the samples in a file. */
interface ContainerWriter {
  /** Writes what comes before the samples. */
  void begin(OutputFile out);

  /** Writes what comes after them, and fills in the sizes. */
  void end(OutputFile out, long dataBytes, Metadata metadata, @Nullable String sha512);
}
