/** Sends a file as numbered packets, and asks for lost ones again until it is whole. */
@NullMarked
package dev.lockstep.calibration.data;

import org.jspecify.annotations.NullMarked;
