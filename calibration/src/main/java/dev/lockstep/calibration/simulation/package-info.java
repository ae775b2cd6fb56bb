/** Monte Carlo runs of the feedback algorithms on phasors, with no samples. */
@NullMarked
package dev.lockstep.calibration.simulation;

import org.jspecify.annotations.NullMarked;
