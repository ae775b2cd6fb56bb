/** The feedback link between separate hosts, over ZeroMQ. docs/multi-host.md has its format. */
@NullMarked
package dev.lockstep.calibration.network;

import org.jspecify.annotations.NullMarked;
