/** Bringing transmitters into step: algorithms, tracking, nodes and experiments. */
@NullMarked
package dev.lockstep.calibration;

import org.jspecify.annotations.NullMarked;
