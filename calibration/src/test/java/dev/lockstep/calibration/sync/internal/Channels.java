package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;

/** A channel for tests. */
final class Channels {
  private Channels() {}

  /** Adds gain·x(n − delay)·e^(j(phase + 2π·frequency·n)) to every sample of {@code sum}. */
  static void add(
      Waveform x, double delay, double gain, double phase, double frequency, IqBuffer sum) {
    int count = sum.length();
    long whole = (long) Math.floor(delay);
    IqBuffer raw = new IqBuffer(count + FractionalDelay.TAPS);
    IqBuffer late = new IqBuffer(count);
    x.render(-whole - FractionalDelay.BEFORE, raw, 0, raw.length());
    new FractionalDelay(delay - whole).apply(raw, FractionalDelay.BEFORE, late, 0, count);
    for (int n = 0; n < count; n++) {
      double cos = gain * Math.cos(phase + 2 * Math.PI * frequency * n);
      double sin = gain * Math.sin(phase + 2 * Math.PI * frequency * n);
      sum.i()[n] += (float) (late.i()[n] * cos - late.q()[n] * sin);
      sum.q()[n] += (float) (late.i()[n] * sin + late.q()[n] * cos);
    }
  }
}
