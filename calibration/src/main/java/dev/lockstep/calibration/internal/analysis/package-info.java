/** Measures a recording in one pass and bounded memory. Not a supported API. */
@NullMarked
package dev.lockstep.calibration.internal.analysis;

import org.jspecify.annotations.NullMarked;
