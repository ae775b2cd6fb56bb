/** Blocks, typed ports, buffers, the scheduler and graph files. */
@NullMarked
package dev.lockstep.flowgraph;

import org.jspecify.annotations.NullMarked;
