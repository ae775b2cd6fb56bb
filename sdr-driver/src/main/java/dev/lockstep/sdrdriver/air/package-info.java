/** The simulated air: many transmitters, one receiver, and the troubles of real radios. */
@NullMarked
package dev.lockstep.sdrdriver.air;

import org.jspecify.annotations.NullMarked;
