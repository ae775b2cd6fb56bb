/** Random draws and array kernels behind the algorithms. Not supported API. */
@NullMarked
package dev.lockstep.calibration.algorithm.internal;

import org.jspecify.annotations.NullMarked;
