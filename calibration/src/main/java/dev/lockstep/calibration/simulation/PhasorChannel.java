package dev.lockstep.calibration.simulation;

import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.dsp.internal.phasor.Draws;
import dev.lockstep.dsp.internal.phasor.PhaseKernels;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The paper's equation (4) with noise and motion: the truth, which no algorithm sees. */
final class PhasorChannel {
  private static final int WRAP_EVERY_SLOTS = 64;

  private final Scenario scenario;
  private final SplittableRandom random;
  private final long driftSeed;
  private final float[] amplitudes;
  private final float[] phases;
  private final float[] rates;
  private final double[] sum = new double[2];
  private final double idealSum;
  private final double noiseVariance;
  private final float[] lastKept;
  private double keptGain = Double.NaN;

  PhasorChannel(Scenario scenario, long seed) {
    this.scenario = scenario;
    random = new SplittableRandom(seed);
    driftSeed = random.nextLong();
    phases = uniform(Math.PI);
    lastKept = new float[phases.length];
    rates = uniform(scenario.dopplerRadians);
    // The unit is the largest amplitude that can be drawn, since the kernel takes none above 1.
    double spreadDb = scenario.amplitudeSpreadDb;
    amplitudes = uniform(spreadDb);
    double total = 0;
    if (spreadDb == 0) {
      Arrays.fill(amplitudes, 1);
      total = amplitudes.length;
    } else {
      for (int i = 0; i < amplitudes.length; i++) {
        amplitudes[i] = (float) StrictMath.pow(10, (amplitudes[i] - spreadDb) / 20);
        total += amplitudes[i];
      }
    }
    idealSum = total;
    noiseVariance = StrictMath.pow(10, -(scenario.snrDb + spreadDb) / 10);
  }

  /** Moves on to a slot, counted from 0. */
  void advanceTo(long slot) {
    if (slot + 1 == scenario.redrawSlot) {
      System.arraycopy(uniform(Math.PI), 0, phases, 0, phases.length);
      keptGain = Double.NaN;
    }
    if (scenario.driftRadians > 0) {
      long key = Draws.key(driftSeed, slot);
      PhaseKernels.FASTEST.addUniform(key, 0, (float) scenario.driftRadians, phases, phases);
    }
    if (scenario.dopplerRadians > 0) {
      for (int i = 0; i < phases.length; i++) {
        phases[i] += rates[i];
      }
    }
    if (scenario.driftRadians + scenario.dopplerRadians > 0 && slot % WRAP_EVERY_SLOTS == 0) {
      for (int i = 0; i < phases.length; i++) {
        phases[i] = (float) wrap(phases[i]);
      }
    }
  }

  /** The gain that these transmitted phases have now. */
  double send(float[] transmitted) {
    PhaseKernels.FASTEST.sumPhasors(amplitudes, phases, transmitted, sum);
    return Math.min(1, Math.sqrt(sum[0] * sum[0] + sum[1] * sum[1]) / idealSum);
  }

  /** Like {@link #send}, but cheap while neither these phases nor the channels have changed. */
  double gainOfKept(float[] kept) {
    if (scenario.driftRadians + scenario.dopplerRadians > 0) {
      return send(kept);
    }
    if (Double.isNaN(keptGain) || !Arrays.equals(kept, lastKept)) {
      System.arraycopy(kept, 0, lastKept, 0, kept.length);
      keptGain = send(kept);
    }
    return keptGain;
  }

  /** What the receiver makes of the phases last sent. */
  Measurement measure() {
    if (noiseVariance == 0) {
      return Measurement.of(sum[0], sum[1], 0);
    }
    double sigma = Math.sqrt(noiseVariance / 2);
    return Measurement.of(
        sum[0] + sigma * random.nextGaussian(),
        sum[1] + sigma * random.nextGaussian(),
        noiseVariance);
  }

  /** Each received phase against that of the sum, from −π to π. */
  double[] phaseErrors(float[] transmitted) {
    send(transmitted);
    double beam = Math.atan2(sum[1], sum[0]);
    double[] errors = new double[phases.length];
    Arrays.setAll(errors, i -> wrap(phases[i] + transmitted[i] - beam));
    return errors;
  }

  private float[] uniform(double limit) {
    float[] values = new float[scenario.transmitters];
    PhaseKernels.FASTEST.addUniform(random.nextLong(), 0, (float) limit, values, values);
    return values;
  }

  private static double wrap(double radians) {
    return radians - 2 * Math.PI * Math.rint(radians / (2 * Math.PI));
  }
}
