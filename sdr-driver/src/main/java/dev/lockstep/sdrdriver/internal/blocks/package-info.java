/** The declarations of the radio and ZeroMQ blocks for graph files. Not API. */
@NullMarked
package dev.lockstep.sdrdriver.internal.blocks;

import org.jspecify.annotations.NullMarked;
