/** The convergence model of Mudumbai, Hespanha, Madhow and Barriac, and its step optimiser. */
@NullMarked
package dev.lockstep.calibration.model;

import org.jspecify.annotations.NullMarked;
