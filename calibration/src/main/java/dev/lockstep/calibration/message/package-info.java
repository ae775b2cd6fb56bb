/** The message that all transmitters send, and a meter for how well it arrives. */
@NullMarked
package dev.lockstep.calibration.message;

import org.jspecify.annotations.NullMarked;
