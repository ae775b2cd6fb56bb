package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Metadata;
import org.jspecify.annotations.Nullable;

/**
 * An opened recording, whatever its format.
 *
 * @param container the format's name, for the user
 * @param sha512 the stated checksum of the whole input, if any
 */
record Dataset(
    String container,
    Input input,
    Extents extents,
    Codec codec,
    Metadata metadata,
    @Nullable String sha512) {}
