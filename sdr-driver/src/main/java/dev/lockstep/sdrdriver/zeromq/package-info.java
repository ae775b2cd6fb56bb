/** Sample streams over ZeroMQ, in the format of GNU Radio's stock ZMQ blocks. */
@NullMarked
package dev.lockstep.sdrdriver.zeromq;

import org.jspecify.annotations.NullMarked;
