/** Graph files, and the declarations that give a block its name and settings in them. */
@NullMarked
package dev.lockstep.flowgraph.graphfile;

import org.jspecify.annotations.NullMarked;
