/** Streams IQ recordings from and to headerless files, SigMF and WAV. */
@NullMarked
package dev.lockstep.sdrdriver.recording;

import org.jspecify.annotations.NullMarked;
