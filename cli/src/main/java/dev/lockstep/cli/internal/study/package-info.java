/** Many runs side by side: studies, and comparisons of run folders. */
@NullMarked
package dev.lockstep.cli.internal.study;

import org.jspecify.annotations.NullMarked;
