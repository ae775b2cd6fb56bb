/**
 * The blocks of one transmitter. The radio sink asks for samples, the clock tracker cuts that time
 * into segments, and every other block does its part of each segment.
 */
@NullMarked
package dev.lockstep.calibration.transmitter;

import org.jspecify.annotations.NullMarked;
