package dev.lockstep.dsp.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import org.apache.commons.math3.util.FastMath;

/** Follows and removes the carrier of PSK symbols of power 1. */
public final class CostasLoop {
  private final Psk modulation;
  private final LoopGains gains;
  private double phase;
  private double frequency;

  /** Takes the loop bandwidth in radians a symbol. */
  public CostasLoop(Psk modulation, double bandwidth) {
    this.modulation = modulation;
    gains = LoopGains.of(bandwidth);
  }

  /** Turns {@code count} symbols back. Works in place too. */
  public void process(IqBuffer x, int from, IqBuffer y, int to, int count) {
    for (int n = 0; n < count; n++) {
      double cos = FastMath.cos(phase);
      double sin = FastMath.sin(phase);
      double i = x.i()[from + n] * cos + x.q()[from + n] * sin;
      double q = x.q()[from + n] * cos - x.i()[from + n] * sin;
      y.i()[to + n] = (float) i;
      y.q()[to + n] = (float) q;
      double detected = modulation == Psk.BPSK ? i * q : (i > 0 ? q : -q) - (q > 0 ? i : -i);
      double error = LoopGains.limited(detected, 1);
      frequency = LoopGains.limited(frequency + gains.integral() * error, 1);
      phase += frequency + gains.proportional() * error;
      phase -= 2 * Math.PI * Math.rint(phase / (2 * Math.PI));
    }
  }
}
