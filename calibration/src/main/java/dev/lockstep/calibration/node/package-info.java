/** Transmitter and receiver nodes, which know only a radio and a feedback link. */
@NullMarked
package dev.lockstep.calibration.node;

import org.jspecify.annotations.NullMarked;
