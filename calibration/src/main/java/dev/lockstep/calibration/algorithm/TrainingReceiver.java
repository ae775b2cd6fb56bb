package dev.lockstep.calibration.algorithm;

import static org.apache.commons.math3.transform.TransformType.FORWARD;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.transform.FastHadamardTransformer;

/**
 * The receiver half of {@link Training}. With gᵢ a transmitter's phasor at its phase θᵢ, half the
 * sum of a pair of slots is cos δ·Σgᵢ and half their difference is j·sin δ·Σwᵢgᵢ, so a Hadamard
 * transform of a frame's differences gives every gᵢ.
 *
 * <p>A search averages those until the phases are known well enough. Holding uses only the part of
 * gᵢ across the beam, which a phase wobble common to all transmitters does not touch. If the beam
 * collapses, the search starts again.
 */
final class TrainingReceiver implements ReceiverHalf {
  /** The variance that noise may leave on a phase, in rad². It costs half as much in gain. */
  private static final double PHASE_VARIANCE = 0.02;

  /** A search ends at this variance, since holding goes on averaging and also sends a beam. */
  private static final double SEARCH_VARIANCE = 0.06;

  private static final double LONGEST_SEARCH_SLOTS = 1 << 18;
  private static final int SLOTS_BETWEEN_SEARCHES = 200;

  /** The power ratio to the noise at which the beam's average is a good phase reference. */
  private static final double REFERENCE_SNR = 30;

  private final TrainingPlan plan;
  private final TrainingPlan.OnAir onAir;
  private final int transmitters;

  /** Any faster, and the phases would chase disturbances that are over before they answer. */
  private final double shortestAverageSlots;

  private final FastHadamardTransformer hadamard = new FastHadamardTransformer();
  private final double[] differenceReal;
  private final double[] differenceImaginary;
  private final double[] differenceAcross;
  private final Complex[] channels;
  private final double[] wanted;
  private Complex firstOfPair = Complex.ZERO;
  private Complex reference = Complex.ZERO;
  private double frameNoise;
  private double frameLevel;
  private int depthLevel = TrainingPlan.SEARCH;

  private double searchedFrames;
  private double channelVariance;
  private double expectedLevel;
  private double level;
  private long heldSlots;

  TrainingReceiver(LoopSetup setup) {
    plan = new TrainingPlan(setup);
    transmitters = setup.transmitters();
    int delay = setup.feedbackDelaySlots();
    shortestAverageSlots = 16 + Math.min(6 * delay, 50 + delay);
    onAir = new TrainingPlan.OnAir(plan, 0, transmitters);
    differenceReal = new double[plan.codeLength()];
    differenceImaginary = new double[plan.codeLength()];
    differenceAcross = new double[plan.codeLength()];
    channels = new Complex[transmitters];
    Arrays.fill(channels, Complex.ZERO);
    wanted = new double[transmitters];
  }

  @Override
  public long answer(long slot, Measurement measurement) {
    onAir.advanceTo(slot);
    long payload = TrainingPlan.payload(wanted[plan.addressee(slot)], depthLevel);
    onAir.expect(slot, payload);
    boolean usable = measurement.isFinite();
    Complex value =
        usable ? new Complex(measurement.real(), measurement.imaginary()) : Complex.ZERO;
    double noise = usable ? Math.max(0, measurement.noiseVariance()) : 0;
    frameNoise += noise / plan.frameSlots();
    if (slot % 2 == 0) {
      firstOfPair = value;
    } else {
      observePair(plan.pair(slot), firstOfPair, value, noise);
    }
    if ((slot + 1) % plan.frameSlots() == 0) {
      if (onAir.searching()) {
        search();
      } else if (depthLevel != TrainingPlan.SEARCH) {
        hold();
      }
      frameNoise = 0;
      frameLevel = 0;
    }
    return payload;
  }

  private void observePair(int pair, Complex first, Complex second, double noise) {
    Complex difference =
        first.subtract(second).multiply(new Complex(0, -0.5 / Math.sin(onAir.depth())));
    differenceReal[pair] = difference.getReal();
    differenceImaginary[pair] = difference.getImaginary();
    if (!onAir.searching()) {
      Complex beam = first.add(second).divide(2 * Math.cos(onAir.depth()));
      double weight = weight(2 * level * level, REFERENCE_SNR * noise);
      reference = reference.add(beam.subtract(reference).multiply(weight));
      double size = reference.abs();
      differenceAcross[pair] =
          size > 0 ? difference.multiply(reference.conjugate()).getImaginary() / size : 0;
      frameLevel += size / plan.codeLength();
    }
  }

  private void search() {
    double[] real = hadamard.transform(differenceReal, FORWARD);
    double[] imaginary = hadamard.transform(differenceImaginary, FORWARD);
    searchedFrames = Math.min(searchedFrames + 1, 1 + LONGEST_SEARCH_SLOTS / plan.frameSlots());
    double weight = 1 / searchedFrames;
    channelVariance =
        Math.pow(1 - weight, 2) * channelVariance
            + weight * weight * frameNoise / plan.frameSlots();
    double power = 0;
    expectedLevel = 0;
    for (int i = 0; i < transmitters; i++) {
      Complex undo = new Complex(Math.cos(onAir.phase(i)), -Math.sin(onAir.phase(i)));
      Complex seen = new Complex(real[i], imaginary[i]).multiply(undo).divide(plan.codeLength());
      channels[i] = channels[i].multiply(1 - weight).add(seen.multiply(weight));
      wanted[i] = -channels[i].getArgument();
      power += Math.pow(channels[i].abs(), 2) / transmitters;
      expectedLevel += channels[i].abs();
    }
    if (channelVariance < 2 * SEARCH_VARIANCE * (power - channelVariance)) {
      level = expectedLevel;
      heldSlots = 0;
      reference = Complex.ZERO;
      depthLevel = rippleLevel();
    }
  }

  private void hold() {
    double[] across = hadamard.transform(differenceAcross, FORWARD);
    int frame = plan.frameSlots();
    level += Math.min(1, frame / 32.0) * (Math.min(frameLevel, 4 * expectedLevel) - level);
    double scale = Math.max(level, frameLevel);
    double amplitude = scale / transmitters;
    double sensitivity = 2 * frame * Math.pow(amplitude * Math.sin(onAir.depth()), 2);
    double weight =
        Math.min(
            Math.min(0.7, frame / shortestAverageSlots),
            weight(2 * PHASE_VARIANCE * sensitivity, frameNoise));
    for (int i = 0; i < transmitters && scale > 0; i++) {
      // A strong transmitter's error looks larger than it is. A weak one's is left looking small.
      double own = Math.max(amplitude, scale * channels[i].abs() / expectedLevel);
      double error = across[i] / plan.codeLength() / own;
      double lag = Math.IEEEremainder(onAir.phase(i) - wanted[i], 2 * Math.PI);
      wanted[i] += Math.max(-1, Math.min(1, weight * (lag - error)));
    }
    heldSlots += frame;
    if (level < expectedLevel / 2 && heldSlots >= SLOTS_BETWEEN_SEARCHES) {
      depthLevel = TrainingPlan.SEARCH;
      searchedFrames = 0;
    } else {
      depthLevel = rippleLevel();
    }
  }

  /** The depth at which the ripple and the noise cost alike, when 2000 slots are averaged. */
  private int rippleLevel() {
    double amplitude = level / transmitters;
    return TrainingPlan.rippleLevel(Math.pow(frameNoise / (8000 * amplitude * amplitude), 0.25));
  }

  /** The weight in a running average that reaches a signal-to-noise target. */
  private static double weight(double signal, double noise) {
    return signal >= noise ? 1 : Math.max(1e-5, signal / noise);
  }
}
