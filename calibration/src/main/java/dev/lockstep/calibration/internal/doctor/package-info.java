/** Measures a set-up during calibration alone, and works out the gain that a run would reach. */
@NullMarked
package dev.lockstep.calibration.internal.doctor;

import org.jspecify.annotations.NullMarked;
