/** The standard blocks' declarations for graph files. Not part of the supported API. */
@NullMarked
package dev.lockstep.flowgraph.internal;

import org.jspecify.annotations.NullMarked;
