/** Checks of what earlier releases promised. */
@NullMarked
package dev.lockstep.cli.release;

import org.jspecify.annotations.NullMarked;
