package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.frame.FrameLayout.Span;
import dev.lockstep.calibration.node.AmplitudeEstimator;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Samples;

/**
 * Follows the beam's complex gain through the references, and takes it out of the message. A Kalman
 * filter smooths the references as far as their noise calls for; how fast the gain moves is
 * estimated from the references themselves.
 */
final class CommonGain {
  private static final double MEMORY_SLOTS = 128;

  /** A reference this many variances from the prediction is a jump, and is believed at once. */
  private static final double JUMP = 12;

  /** However still the gain seems, it is taken to move by this share of the noise each slot. */
  private static final double MIN_MOVEMENT = 0.02;

  /** A lost beam is amplified no more than twice as much as usual, so that it gives no blast. */
  private static final double MIN_SIZE_SHARE = 0.5;

  private final FrameLayout layout;
  private final Oscillator oscillator = new Oscillator();
  private final IqBuffer reference;
  private double real;
  private double imaginary;
  private double variance = Double.POSITIVE_INFINITY;
  private double movement;
  private double usualSize;
  private double lastReal;
  private double lastImaginary;
  private double lastSample;

  CommonGain(FrameLayout layout) {
    this.layout = layout;
    reference = new IqBuffer(layout.reference(layout.slotsPerFrame() - 1L).count());
    if (reference.length() > 0) {
      layout.renderKnown(FrameLayout.Part.REFERENCE, 0, 0, reference, 0, reference.length());
    }
  }

  /** Writes the message of the slot at {@code from}, divided by the gain. */
  void remove(long slot, IqBuffer in, int from, IqBuffer out, int to) {
    Span message = layout.message(slot);
    if (reference.length() == 0) {
      in.copyTo(from + message.from(), out, to, message.count());
      return;
    }
    double start = (double) slot * layout.slotSamples();
    double earlier = lastSample;
    double phaseRad = StrictMath.atan2(imaginary, real);
    double slope = 0;
    Span known = layout.reference(slot);
    if (known.count() > 0) {
      update(AmplitudeEstimator.matched(in, from + known.from(), reference, 0, known.count()));
      lastSample = start + known.from() + known.count() / 2.0;
      double turn = Math.IEEEremainder(StrictMath.atan2(imaginary, real) - phaseRad, 2 * Math.PI);
      slope = turn / (lastSample - earlier);
    }
    double size =
        Math.max(Math.sqrt(real * real + imaginary * imaginary), MIN_SIZE_SHARE * usualSize);
    oscillator.setPhase(-phaseRad - slope * (start + message.from() - earlier));
    oscillator.setFrequency(-slope / (2 * Math.PI));
    oscillator.rotate(in, from + message.from(), out, to, message.count());
    Samples.scale(out, to, size > 0 ? 1 / size : 0, 0, out, to, message.count());
  }

  private void update(Measurement measured) {
    double noise = measured.noiseVariance() + Double.MIN_NORMAL;
    if (!Double.isFinite(measured.real() + measured.imaginary() + noise)) {
      return;
    }
    double predicted = variance + Math.max(movement, MIN_MOVEMENT * noise);
    double error = distance(measured, real, imaginary);
    double weight = error > JUMP * (predicted + noise) ? 1 : 1 / (1 + noise / predicted);
    real += weight * (measured.real() - real);
    imaginary += weight * (measured.imaginary() - imaginary);
    variance = weight * noise;
    // Two references differ by the gain's movement and by the noise of both.
    double moved =
        Math.min(
            distance(measured, lastReal, lastImaginary),
            JUMP * (Math.max(0, movement) + 2 * noise));
    movement += (moved - 2 * noise - movement) / MEMORY_SLOTS;
    lastReal = measured.real();
    lastImaginary = measured.imaginary();
    usualSize += (Math.sqrt(real * real + imaginary * imaginary) - usualSize) / MEMORY_SLOTS;
  }

  private static double distance(Measurement measured, double i, double q) {
    return (measured.real() - i) * (measured.real() - i)
        + (measured.imaginary() - q) * (measured.imaginary() - q);
  }
}
