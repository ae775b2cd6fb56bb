/**
 * The blocks of the receiver. They work on whole slots, so their decisions are the same to the bit
 * however the samples arrive, which is what lets a recording be replayed.
 */
@NullMarked
package dev.lockstep.calibration.receiver;

import org.jspecify.annotations.NullMarked;
