/** What a run leaves and shows: its folder, summary, report and live page. */
@NullMarked
package dev.lockstep.cli.internal.run;

import org.jspecify.annotations.NullMarked;
