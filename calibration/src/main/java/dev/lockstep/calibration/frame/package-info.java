/** How a beam's time is divided among the message and the known samples. */
@NullMarked
package dev.lockstep.calibration.frame;

import org.jspecify.annotations.NullMarked;
