/** Where samples enter and leave: radios, recordings and ZeroMQ streams. */
@NullMarked
package dev.lockstep.sdrdriver;

import org.jspecify.annotations.NullMarked;
