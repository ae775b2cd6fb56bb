/** JMH benchmarks and the comparison with GNU Radio. */
@NullMarked
package dev.lockstep.benchmarks;

import org.jspecify.annotations.NullMarked;
