/** The one place where typed text is read: encodings, quantities with units, and YAML settings. */
@NullMarked
package dev.lockstep.flowgraph.settings;

import org.jspecify.annotations.NullMarked;
