/** Runs nodes together on simulated air, on radios, or over a recording. */
@NullMarked
package dev.lockstep.calibration.loop;

import org.jspecify.annotations.NullMarked;
