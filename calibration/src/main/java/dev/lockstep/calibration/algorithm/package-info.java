/** Feedback algorithms, each a transmitter half and a receiver half that share only payloads. */
@NullMarked
package dev.lockstep.calibration.algorithm;

import org.jspecify.annotations.NullMarked;
