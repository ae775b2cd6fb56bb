/** Diagrams and the live page of a graph file. */
@NullMarked
package dev.lockstep.cli.internal.graph;

import org.jspecify.annotations.NullMarked;
