package dev.lockstep.calibration.node;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;

/**
 * Brings a signal to baseband: y[n] = x[n]·e^(−j·2π·offset·n / rate), with n counted from the start
 * of the stream. Not thread-safe.
 */
public final class FrontEnd {
  private final Oscillator oscillator;

  /** Makes a front end for a signal that lies {@code offsetHz} above the receiver's tuning. */
  public FrontEnd(double sampleRateHz, double offsetHz) {
    if (!(Math.abs(offsetHz) <= sampleRateHz / 2)) {
      throw new IllegalArgumentException(
          "an offset of " + offsetHz + " Hz is outside the band of " + sampleRateHz + " S/s");
    }
    oscillator = new Oscillator(-offsetHz / sampleRateHz);
  }

  /** Shifts, in place, {@code count} samples that begin at the stream's {@code firstSample}. */
  public void mix(long firstSample, IqBuffer samples, int offset, int count) {
    if (oscillator.frequency() != 0) {
      oscillator.setPhase(0);
      oscillator.skip(firstSample);
      oscillator.rotate(samples, offset, samples, offset, count);
    }
  }
}
