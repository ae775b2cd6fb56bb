/** An experiment: its settings, read from YAML and written back with every default filled in. */
@NullMarked
package dev.lockstep.calibration.experiment;

import org.jspecify.annotations.NullMarked;
