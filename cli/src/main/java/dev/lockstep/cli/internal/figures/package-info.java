/** The figures of the paper, and the comparison of the algorithms. */
@NullMarked
package dev.lockstep.cli.internal.figures;

import org.jspecify.annotations.NullMarked;
