package dev.lockstep.sdrdriver.air;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;

/** A simulated radio's converter: it clips at full scale, and may round to 8 bits. */
final class DataConverter {
  private final boolean eightBit;
  private final byte[] bytes = new byte[2 * AirConfig.TICK];

  DataConverter(boolean eightBit) {
    this.eightBit = eightBit;
  }

  /** Converts in place the first {@code count} samples, at most {@link AirConfig#TICK}. */
  void convert(IqBuffer samples, int count) {
    if (eightBit) {
      SampleFormat.CS8.encode(samples, 0, bytes, 0, count);
      SampleFormat.CS8.decode(bytes, 0, samples, 0, count);
    } else {
      clip(samples, count);
    }
  }

  static void clip(IqBuffer samples, int count) {
    clip(samples.i(), count);
    clip(samples.q(), count);
  }

  private static void clip(float[] x, int count) {
    for (int n = 0; n < count; n++) {
      x[n] = Math.min(1f, Math.max(-1f, x[n]));
    }
  }
}
