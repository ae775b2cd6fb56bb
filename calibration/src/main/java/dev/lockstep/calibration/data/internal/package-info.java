/** The packet modem, the files at its two ends, and its blocks. Not a public API. */
@NullMarked
package dev.lockstep.calibration.data.internal;

import org.jspecify.annotations.NullMarked;
