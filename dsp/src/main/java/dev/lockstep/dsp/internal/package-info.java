/** Not API: shared between the kernels of this module. */
@NullMarked
package dev.lockstep.dsp.internal;

import org.jspecify.annotations.NullMarked;
