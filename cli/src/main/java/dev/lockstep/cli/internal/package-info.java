/** The {@code lockstep} command line. Nothing here is part of the supported Java API. */
@NullMarked
package dev.lockstep.cli.internal;

import org.jspecify.annotations.NullMarked;
