/** Maths on sample arrays. No threads, no I/O. */
@NullMarked
package dev.lockstep.dsp;

import org.jspecify.annotations.NullMarked;
