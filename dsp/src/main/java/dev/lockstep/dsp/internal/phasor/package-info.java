/** Random phase steps and phasor sums, for the feedback algorithms. Not supported API. */
@NullMarked
package dev.lockstep.dsp.internal.phasor;

import org.jspecify.annotations.NullMarked;
