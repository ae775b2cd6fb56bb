/** Not part of the supported API. */
@NullMarked
package dev.lockstep.calibration.internal;

import org.jspecify.annotations.NullMarked;
