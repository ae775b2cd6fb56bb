/**
 * Self-contained HTML pages and SVG charts, for the reports, the figures and the live page.
 *
 * <p>The charts are drawn here because no library fits. JFreeChart and XChart measure text through
 * AWT, which fails on a JDK without fonts. Browser libraries add a megabyte of script to each page
 * and cannot write an SVG file from Java. These charts need no script, and they place text by
 * percentage, so that it keeps its size from a phone to a laptop while the data stretches.
 */
@NullMarked
package dev.lockstep.cli.internal.page;

import org.jspecify.annotations.NullMarked;
