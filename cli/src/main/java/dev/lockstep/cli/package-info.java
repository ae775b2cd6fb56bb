/** Commands, reports and the live page. */
@NullMarked
package dev.lockstep.cli;

import org.jspecify.annotations.NullMarked;
