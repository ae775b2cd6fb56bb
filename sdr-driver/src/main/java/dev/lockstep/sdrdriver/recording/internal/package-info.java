/** The file formats behind the recording reader and writer. Not a supported API. */
@NullMarked
package dev.lockstep.sdrdriver.recording.internal;

import org.jspecify.annotations.NullMarked;
