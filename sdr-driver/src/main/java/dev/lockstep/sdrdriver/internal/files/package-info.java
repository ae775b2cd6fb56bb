/** Writes files and folders so that nothing is lost and nothing half-written looks whole. */
@NullMarked
package dev.lockstep.sdrdriver.internal.files;

import org.jspecify.annotations.NullMarked;
