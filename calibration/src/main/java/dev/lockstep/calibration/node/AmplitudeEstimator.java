package dev.lockstep.calibration.node;

import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import org.apache.commons.math3.complex.Complex;

/** Estimates the amplitude in one slot of baseband samples, with the noise taken out. */
public final class AmplitudeEstimator {
  private AmplitudeEstimator() {}

  /**
   * Fits r = a·m to a known message m. It gives the phase too, is blind to DC and to signals
   * outside the message's band, and finds the noise in what the fit leaves.
   */
  public static Measurement matched(
      IqBuffer received, int offset, IqBuffer message, int messageOffset, int count) {
    return matched(
        Samples.correlate(received, offset, message, messageOffset, count),
        Samples.energy(received, offset, count),
        Samples.energy(message, messageOffset, count),
        count);
  }

  /** Does the same from Σ r·conj(m), Σ|r|² and Σ|m|² over {@code count} samples. */
  public static Measurement matched(
      Complex correlation, double receivedEnergy, double messageEnergy, int count) {
    if (count < 2 || messageEnergy == 0) {
      return Measurement.of(0, 0, 0);
    }
    double i = correlation.getReal() / messageEnergy;
    double q = correlation.getImaginary() / messageEnergy;
    double noisePower = Math.max(0, receivedEnergy - (i * i + q * q) * messageEnergy) / (count - 1);
    return Measurement.of(i, q, noisePower / messageEnergy);
  }

  /**
   * Takes a = √((mean |r|² − noise) / message power), which needs no copy of the message. It gives
   * no phase: the result is real.
   *
   * @param noisePower the mean |r|² with no signal
   * @param messagePower the mean |m|² of what was sent; 1 gives the received RMS amplitude
   */
  public static Measurement fromPower(
      IqBuffer received, int offset, int count, double noisePower, double messagePower) {
    return fromPower(
        Samples.energy(received, offset, count) / count, count, noisePower, messagePower);
  }

  /** Does the same from the mean |r|² of {@code count} samples. */
  public static Measurement fromPower(
      double meanPower, long count, double noisePower, double messagePower) {
    if (count < 1 || messagePower == 0) {
      return Measurement.of(0, 0, 0);
    }
    double signalPower = Math.max(0, meanPower - noisePower);
    double amplitude = Math.sqrt(signalPower / messagePower);
    // Noise times noise adds to the variance, and outweighs noise times signal when that is weak.
    double excess =
        noisePower / (2 * signalPower + noisePower / Math.sqrt((double) count) + 1e-300);
    return new Measurement(
        amplitude, 0, amplitude, noisePower * (1 + excess) / (count * messagePower));
  }
}
