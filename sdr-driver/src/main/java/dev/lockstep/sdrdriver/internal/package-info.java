/** What the radios, the air and the ZeroMQ blocks share. Not API. */
@NullMarked
package dev.lockstep.sdrdriver.internal;

import org.jspecify.annotations.NullMarked;
