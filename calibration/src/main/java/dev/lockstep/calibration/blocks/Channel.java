package dev.lockstep.calibration.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;

/**
 * The path from one transmitter to the receiver: y[n] = a·e^(j(ψ + 2π·f·t))·x[n − d]. Add the paths
 * and a noise source to get what is received. The stream keeps its length, so d does not count as a
 * cycle's delay. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new Channel(0.8, Math.PI / 3, 0, 0))}
 */
public final class Channel extends SyncBlock<IqBuffer, IqBuffer> {
  private final double re;
  private final double im;
  private final double offsetHz;
  private final int delaySamples;
  private final Oscillator oscillator = new Oscillator();

  /** Takes a, ψ, f and d, which is 0 to 2^22. */
  public Channel(double gain, double phaseRadians, double offsetHz, int delaySamples) {
    super(StreamType.COMPLEX, StreamType.COMPLEX);
    if (!Double.isFinite(gain + phaseRadians + offsetHz)) {
      throw new BadInputException("the channel's gain, phase and frequency offset must be finite");
    }
    this.re = gain * Math.cos(phaseRadians);
    this.im = gain * Math.sin(phaseRadians);
    this.offsetHz = offsetHz;
    this.delaySamples = delaySamples;
    in().history(delaySamples);
    out().mapTags(sample -> sample + delaySamples);
  }

  @Override
  public void prepare() {
    if (offsetHz != 0) {
      if (Math.abs(offsetHz) > in().sampleRate() / 2) {
        throw new BadInputException(
            "the frequency offset is beyond half the sample rate; reduce it");
      }
      oscillator.setFrequency(offsetHz / in().sampleRate());
    }
  }

  @Override
  protected void process(IqBuffer x, int from, IqBuffer y, int to, int count) {
    Samples.scale(x, from - delaySamples, re, im, y, to, count);
    if (offsetHz != 0) {
      oscillator.rotate(y, to, y, to, count);
    }
  }
}
