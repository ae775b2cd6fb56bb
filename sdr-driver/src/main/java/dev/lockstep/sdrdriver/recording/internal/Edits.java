package dev.lockstep.sdrdriver.recording.internal;

import org.jspecify.annotations.Nullable;

/**
 * What a conversion does to the signal, in this order.
 *
 * @param span the samples to keep
 * @param oneChannel whether to keep only the reader's channel
 * @param shiftHz multiplies by e^(j·2π·shift·t), with t = 0 at the first sample kept
 * @param rateHz the rate to resample to, if any
 * @param gain multiplies the amplitude
 */
public record Edits(
    Span span, boolean oneChannel, double shiftHz, @Nullable Double rateHz, double gain) {
  /** Keeps everything as it is. */
  public static final Edits NONE = new Edits(Span.ALL, false, 0, null, 1);

  /** Says whether each output sample depends on more than the input sample's value. */
  boolean filters() {
    return shiftHz != 0 || rateHz != null;
  }
}
