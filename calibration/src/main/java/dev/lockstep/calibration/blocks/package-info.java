/**
 * The parts of the beamforming loop as blocks, for building it by hand as one graph with a cycle.
 * All of them share the graph's sample clock, so they need no synchronisation.
 */
@NullMarked
package dev.lockstep.calibration.blocks;

import org.jspecify.annotations.NullMarked;
