/** Beacons, pilots and the filters that hold a transmitter to the receiver's clock. */
@NullMarked
package dev.lockstep.calibration.sync.internal;

import org.jspecify.annotations.NullMarked;
