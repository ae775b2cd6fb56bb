package dev.lockstep.sdrdriver.air;

import static dev.lockstep.dsp.FractionalDelay.AFTER;
import static dev.lockstep.dsp.FractionalDelay.BEFORE;
import static dev.lockstep.sdrdriver.air.AirConfig.TICK;

import dev.lockstep.dsp.IqBuffer;
import java.util.Arrays;

/**
 * The buffers of one tick, shared by all transmitters so that they stay in the cache. Each loop
 * here writes one array, with one index, which the compiler turns into vector code.
 */
final class MixBuffers {
  /** Kernels are fastest on whole vectors, so a window is filtered past its end. */
  static final int PADDING = 16;

  final IqBuffer window;
  final IqBuffer one = new IqBuffer(TICK + PADDING);
  final IqBuffer ones = new IqBuffer(TICK);
  final IqBuffer carrier = new IqBuffer(TICK);
  final IqBuffer signal = new IqBuffer(TICK);
  final IqBuffer leak = new IqBuffer(TICK);

  MixBuffers(AirConfig config) {
    window = new IqBuffer(config.echoSamples() + BEFORE + TICK + AFTER + PADDING);
    Arrays.fill(ones.i(), 1);
  }

  /** Computes signal += gain·one·carrier. */
  void addOnCarrier(float gain, int count) {
    addProducts(one.i(), carrier.i(), one.q(), carrier.q(), -1, gain, signal.i(), count);
    addProducts(one.i(), carrier.q(), one.q(), carrier.i(), 1, gain, signal.q(), count);
  }

  /** Computes leak += level·carrier. */
  void addLeak(float level, int count) {
    addScaled(carrier.i(), level, leak.i(), count);
    addScaled(carrier.q(), level, leak.q(), count);
  }

  private static void addProducts(
      float[] a, float[] b, float[] c, float[] d, float sign, float gain, float[] sum, int count) {
    for (int n = 0; n < count; n++) {
      sum[n] += (a[n] * b[n] + c[n] * d[n] * sign) * gain;
    }
  }

  private static void addScaled(float[] x, float gain, float[] sum, int count) {
    for (int n = 0; n < count; n++) {
      sum[n] += x[n] * gain;
    }
  }
}
