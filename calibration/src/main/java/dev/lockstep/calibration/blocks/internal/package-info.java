/** The beamforming blocks' declarations for graph files. Not part of the supported API. */
@NullMarked
package dev.lockstep.calibration.blocks.internal;

import org.jspecify.annotations.NullMarked;
