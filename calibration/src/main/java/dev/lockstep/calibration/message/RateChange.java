package dev.lockstep.calibration.message;

import dev.lockstep.dsp.Resampler;
import dev.lockstep.dsp.RootNyquist;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import org.jspecify.annotations.Nullable;

/**
 * How a message goes from its own sample rate to the frame's and back. Where there is room the two
 * filters are a {@link RootNyquist} pair, so every sample comes back as it was.
 */
public final class RateChange {
  private final double ownRateHz;
  private final double factor;

  private RateChange(double ownRateHz, double factor) {
    this.ownRateHz = ownRateHz;
    this.factor = factor;
  }

  /** Leaves a message that is made at the frame's rate as it is. */
  public static RateChange none(double rateHz) {
    return new RateChange(rateHz, 1);
  }

  /** Brings a message to so many samples for each of its seconds. */
  public static RateChange between(double ownRateHz, double streamRateHz) {
    return new RateChange(ownRateHz, streamRateHz / ownRateHz);
  }

  /** Returns the message's own rate. */
  public double ownRateHz() {
    return ownRateHz;
  }

  /** Returns how many of its own samples the message is delayed by, so that its first is whole. */
  public int leadSamples() {
    return factor == 1 ? 0 : (int) Math.ceil(RootNyquist.REACH * Math.max(1, 1 / factor));
  }

  /** Returns how many samples of the frame's must arrive to give a message of that length back. */
  public long streamSamples(long ownSamples) {
    return (long) Math.ceil((ownSamples + 4.0 * leadSamples()) * factor);
  }

  /** Returns a new resampler back to the message's own rate, or null if none is needed. */
  public @Nullable Resampler lowering() {
    return factor == 1
        ? null
        : hasRoom() ? RootNyquist.lowering(factor) : Resampler.arbitrary(factor, 1);
  }

  /** Returns the message at the frame's rate. */
  Waveform raised(Waveform own) {
    int lead = leadSamples();
    Waveform delayed = (start, out, offset, count) -> own.render(start - lead, out, offset, count);
    return hasRoom()
        ? RootNyquist.raised(delayed, factor)
        : Waveforms.resampled(delayed, 1, factor);
  }

  private boolean hasRoom() {
    return factor >= RootNyquist.MIN_FACTOR && factor <= RootNyquist.MAX_FACTOR;
  }
}
