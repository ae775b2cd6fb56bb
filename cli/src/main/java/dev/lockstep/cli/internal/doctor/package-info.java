/** Shows what {@code calibrate} found: on the terminal, as a page, and as data. */
@NullMarked
package dev.lockstep.cli.internal.doctor;

import org.jspecify.annotations.NullMarked;
