/** The standard blocks: plumbing for streams of any type, and signal processing. */
@NullMarked
package dev.lockstep.flowgraph.blocks;

import org.jspecify.annotations.NullMarked;
