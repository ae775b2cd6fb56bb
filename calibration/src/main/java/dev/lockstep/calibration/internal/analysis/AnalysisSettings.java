package dev.lockstep.calibration.internal.analysis;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.internal.Span;

/**
 * What to analyse. Frequencies are in cycles per sample, so a recording needs no known rate.
 *
 * @param span the samples
 * @param offset the channel's centre, −0.5 to 0.5
 * @param bandwidth the channel's width; 1 is the whole band
 * @param slotSamples the length of a slot, 1 or more
 * @param bins the size of the spectrum, a power of two, or 0 to suit the number of samples
 */
public record AnalysisSettings(
    Span span, double offset, double bandwidth, long slotSamples, int bins) {
  /** The most slots that are kept apart; beyond it they double in length. */
  public static final int MAX_SLOTS = 1 << 22;

  private static final int MIN_BINS = 16;
  private static final int MAX_BINS = 1 << 20;

  /** Checks the ranges. */
  public AnalysisSettings {
    if (!(Math.abs(offset) <= 0.5)) {
      throw new BadInputException(
          "--offset is outside the recording's band; give at most half its rate, either way");
    }
    if (!(bandwidth >= Channel.MIN_BANDWIDTH && bandwidth <= 1)) {
      throw new BadInputException(
          "--bandwidth is out of range; give from 1/20000 of the sample rate up to the rate itself");
    }
    if (slotSamples < 1 || slotSamples > 1L << 40) {
      throw new BadInputException("--slot is out of range; give from 1 to 2^40 samples");
    }
    if (bins != 0 && (bins < MIN_BINS || bins > MAX_BINS || Integer.bitCount(bins) != 1)) {
      throw new BadInputException(
          "--bins must be a power of two from " + MIN_BINS + " to " + MAX_BINS);
    }
  }
}
