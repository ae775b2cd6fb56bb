package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;

/**
 * Holds the mean magnitude at a reference: y[n] = g·x[n], then g += rate·(reference − |y[n]|). The
 * gain g starts at 1 and stays from 0 to its maximum. It settles in about 1 / (rate·|x|) samples.
 * Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new Agc<>(StreamType.COMPLEX, 1e-3, 0.5, 65536))}
 *
 * @param <B> the streams' buffer
 */
public final class Agc<B> extends SyncBlock<B, B> {
  private final double rate;
  private final double reference;
  private final double maxGain;
  private double gain;

  /** Takes the rate, above 0 and up to 1, and the reference and largest gain, both above 0. */
  public Agc(StreamType<B> type, double rate, double reference, double maxGain) {
    super(Planes.checked(type), type);
    this.rate = SettingChecks.within("the rate", SettingChecks.positive("the rate", rate), 0, 1);
    this.reference = SettingChecks.positive("the reference", reference);
    this.maxGain = SettingChecks.positive("the largest gain", maxGain);
    gain = Math.min(1, maxGain);
  }

  @Override
  protected void process(B x, int from, B y, int to, int count) {
    if (x instanceof IqBuffer samples) {
      IqBuffer scaled = (IqBuffer) y;
      float[] gains = scaled.q();
      Samples.magnitude(samples, from, gains, to, count);
      follow(gains, to, gains, to, count);
      Samples.multiply(samples.i(), from, gains, to, scaled.i(), to, count);
      Samples.multiply(samples.q(), from, gains, to, scaled.q(), to, count);
    } else {
      follow((float[]) x, from, (float[]) y, to, count);
      Samples.multiply((float[]) x, from, (float[]) y, to, (float[]) y, to, count);
    }
  }

  /** Writes the gain for each level. A level that is not finite leaves the gain alone. */
  private void follow(float[] levels, int from, float[] gains, int to, int count) {
    double now = gain;
    for (int n = 0; n < count; n++) {
      double level = Math.abs(levels[from + n]);
      gains[to + n] = (float) now;
      // Past rate·level = 1 a full step would overshoot, and past 2 diverge.
      double step = rate * level > 1 ? 1 / level : rate;
      double next = now * (1 - step * level) + step * reference;
      if (next <= maxGain) {
        now = next;
      } else if (next > maxGain) {
        now = maxGain;
      }
    }
    gain = now;
  }
}
