package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;

/** Test signals and comparisons. */
final class Signals {
  private Signals() {}

  static IqBuffer random(long seed, int length) {
    Random random = new Random(seed);
    IqBuffer x = new IqBuffer(length);
    for (int n = 0; n < length; n++) {
      x.i()[n] = (float) (0.5 * random.nextGaussian());
      x.q()[n] = (float) (0.5 * random.nextGaussian());
    }
    return x;
  }

  /** Returns e^(j·2π·frequency·(start + n)) from the JDK's own sine and cosine. */
  static IqBuffer tone(double frequency, double start, int length) {
    IqBuffer x = new IqBuffer(length);
    for (int n = 0; n < length; n++) {
      x.i()[n] = (float) Math.cos(2 * Math.PI * frequency * (start + n));
      x.q()[n] = (float) Math.sin(2 * Math.PI * frequency * (start + n));
    }
    return x;
  }

  static IqBuffer render(Waveform waveform, long start, int length, int chunk) {
    IqBuffer x = new IqBuffer(length);
    for (int n = 0; n < length; n += chunk) {
      waveform.render(start + n, x, n, Math.min(chunk, length - n));
    }
    return x;
  }

  static double largestError(IqBuffer x, IqBuffer y, int from) {
    double error = 0;
    for (int n = from; n < x.length(); n++) {
      error = Math.max(error, Math.hypot(x.i()[n] - y.i()[n], x.q()[n] - y.q()[n]));
    }
    return error;
  }

  static void assertSameBits(IqBuffer actual, IqBuffer expected) {
    assertThat(Arrays.mismatch(actual.i(), expected.i())).as("first differing I").isEqualTo(-1);
    assertThat(Arrays.mismatch(actual.q(), expected.q())).as("first differing Q").isEqualTo(-1);
  }
}
