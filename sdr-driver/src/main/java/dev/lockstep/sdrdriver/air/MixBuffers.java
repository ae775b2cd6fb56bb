package dev.lockstep.sdrdriver.air;

import static dev.lockstep.dsp.FractionalDelay.AFTER;
import static dev.lockstep.dsp.FractionalDelay.BEFORE;
import static dev.lockstep.sdrdriver.air.AirConfig.TICK;

import dev.lockstep.dsp.IqBuffer;
import java.util.Arrays;

/** The buffers of one tick, shared by all transmitters so that they stay in the cache. */
final class MixBuffers {

  final IqBuffer window;
  final IqBuffer one = new IqBuffer(TICK);
  final IqBuffer ones = new IqBuffer(TICK);
  final IqBuffer carrier = new IqBuffer(TICK);
  final IqBuffer signal = new IqBuffer(TICK);
  final IqBuffer leak = new IqBuffer(TICK);

  MixBuffers(AirConfig config) {
    window = new IqBuffer(config.echoSamples() + BEFORE + TICK + AFTER);
    Arrays.fill(ones.i(), 1);
  }
}
