package dev.lockstep.calibration.node;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;

/**
 * Brings a signal to baseband: y[n] = x[n]·e^(−j·2π·offset·n / rate), with n counted from the start
 * of the stream. Ports: {@code in}, {@code out}. Not thread-safe.
 *
 * <p>{@code .through(new FrontEnd(8e6, 1e6))}
 */
public final class FrontEnd extends SyncBlock<IqBuffer, IqBuffer> {
  private final Oscillator oscillator;

  /** Makes a front end for a signal that lies {@code offsetHz} above the receiver's tuning. */
  public FrontEnd(double sampleRateHz, double offsetHz) {
    super(StreamType.COMPLEX, StreamType.COMPLEX);
    if (!(Math.abs(offsetHz) <= sampleRateHz / 2)) {
      throw new IllegalArgumentException(
          "an offset of " + offsetHz + " Hz is outside the band of " + sampleRateHz + " S/s");
    }
    oscillator = new Oscillator(-offsetHz / sampleRateHz);
  }

  /** Shifts, in place, {@code count} samples that begin at the stream's {@code firstSample}. */
  public void mix(long firstSample, IqBuffer samples, int offset, int count) {
    if (oscillator.frequency() != 0) {
      rotate(firstSample, samples, offset, samples, offset, count);
    }
  }

  @Override
  protected void process(IqBuffer x, int from, IqBuffer y, int to, int count) {
    if (oscillator.frequency() == 0) {
      x.copyTo(from, y, to, count);
    } else {
      rotate(in().position(), x, from, y, to, count);
    }
  }

  private void rotate(long firstSample, IqBuffer x, int from, IqBuffer y, int to, int count) {
    oscillator.setPhase(0);
    oscillator.skip(firstSample);
    oscillator.rotate(x, from, y, to, count);
  }
}
