package dev.lockstep.calibration.algorithm;

import java.util.Arrays;
import java.util.Random;

/**
 * The loop as radios give it, at phasor level and independent of the simulation package: one half
 * for each transmitter, unequal amplitudes in odd units, a slot SNR of 50 dB, and answers that come
 * early, in bursts, and now and then late or never. It scores the phases actually sent.
 */
final class RadioLoop {
  private static final double UNIT = 3.7e-3;

  final double[] channel;
  final double[] amplitude;
  private final FeedbackAlgorithm algorithm;
  private final LoopSetup setup;
  private final Random random;
  private final TransmitterHalf[] halves;
  private final ReceiverHalf receiver;
  private final long[] answers = new long[4096];
  private final long[] heard;
  private final double[][] wobble;
  private double wobbleRadians;
  private boolean smoothWobble;
  private double loss;
  private double garbageScale = Double.NaN;
  private boolean garbage;
  private long slot;
  private double aligned;

  RadioLoop(String name, int transmitters, int delaySlots, long seed) {
    algorithm = FeedbackAlgorithms.named(name);
    setup = new LoopSetup(transmitters, seed, delaySlots);
    random = new Random(seed * 7919 + 12_345_678_901L);
    channel = random.doubles(transmitters, -Math.PI, Math.PI).toArray();
    amplitude = random.doubles(transmitters, 0.85 * UNIT, 1.15 * UNIT).toArray();
    halves = new TransmitterHalf[transmitters];
    Arrays.setAll(halves, i -> algorithm.transmitters(setup, i, 1));
    receiver = algorithm.receiver(setup);
    heard = new long[transmitters];
    wobble = new double[transmitters + 1][2];
  }

  /** Adds a tracker's residual on each carrier and on all, correlated over one feedback delay. */
  RadioLoop wobbling(double radians, boolean smooth) {
    wobbleRadians = radians;
    smoothWobble = smooth;
    return this;
  }

  RadioLoop losing(double share) {
    loss = share;
    return this;
  }

  void restart(int index) {
    halves[index] = algorithm.transmitters(setup, index, 1);
  }

  /** Runs while the receiver measures only noise of this many times one transmitter's size. */
  void runOnGarbage(int slots, double scale) {
    garbage = true;
    garbageScale = scale;
    run(slots);
    garbage = false;
  }

  /**
   * Returns the mean sent gain over the next slots, against perfect phases under the same wobble.
   */
  double run(int slots) {
    double sent = 0;
    aligned = 0;
    for (int i = 0; i < slots; i++) {
      sent += step();
    }
    return sent / aligned;
  }

  private double step() {
    double common = wobble(halves.length);
    double[] sum = new double[4];
    for (int i = 0; i < halves.length; i++) {
      deliver(i);
      double error = wobble(i);
      double phase = channel[i] + error + common + halves[i].phases(slot)[0];
      sum[0] += amplitude[i] * Math.cos(phase);
      sum[1] += amplitude[i] * Math.sin(phase);
      sum[2] += amplitude[i] * Math.cos(error);
      sum[3] += amplitude[i] * Math.sin(error);
    }
    double variance = 1e-5 * UNIT * UNIT;
    double sigma = garbage ? garbageScale * UNIT : Math.sqrt(variance / 2);
    double real = (garbage ? 0 : sum[0]) + sigma * random.nextGaussian();
    double imaginary = (garbage ? 0 : sum[1]) + sigma * random.nextGaussian();
    answers[(int) (slot % answers.length)] =
        receiver.answer(slot, Measurement.of(real, imaginary, variance));
    slot++;
    aligned += Math.sqrt(sum[2] * sum[2] + sum[3] * sum[3]);
    return Math.sqrt(sum[0] * sum[0] + sum[1] * sum[1]);
  }

  private void deliver(int index) {
    int delay = setup.feedbackDelaySlots();
    int burst = delay / 4 + 1;
    if ((slot + index) % burst != 0 || (delay > 0 && random.nextDouble() < 0.05)) {
      return;
    }
    for (; heard[index] < slot - (delay - burst + 1); heard[index]++) {
      if (loss == 0 || random.nextDouble() >= loss) {
        halves[index].feedback(heard[index], answers[(int) (heard[index] % answers.length)]);
      }
    }
  }

  /** One pole at the feedback delay, or, if smooth, two at half of it. */
  private double wobble(int index) {
    if (wobbleRadians == 0) {
      return 0;
    }
    double[] state = wobble[index];
    double pole = Math.exp((smoothWobble ? -2.0 : -1.0) / setup.feedbackDelaySlots());
    state[0] = pole * state[0] + Math.sqrt(1 - pole * pole) * random.nextGaussian();
    state[1] = pole * state[1] + (1 - pole * pole) / Math.sqrt(1 + pole * pole) * state[0];
    return wobbleRadians * (smoothWobble ? state[1] : state[0]);
  }
}
