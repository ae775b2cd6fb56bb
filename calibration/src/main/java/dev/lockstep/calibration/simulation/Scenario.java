package dev.lockstep.calibration.simulation;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.flowgraph.BadInputException;

/**
 * An algorithm and the conditions that it meets. They start as the paper's: equal amplitudes, still
 * channels, no noise and instant feedback. Each {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * Scenario noisy = new Scenario(FeedbackAlgorithms.named("tracking"), 10).withSnrDb(0);
 * }</pre>
 */
public final class Scenario {
  final FeedbackAlgorithm algorithm;
  final int transmitters;
  double snrDb = Double.POSITIVE_INFINITY;
  double driftRadians;
  double dopplerRadians;
  double amplitudeSpreadDb;
  int feedbackDelaySlots;
  double feedbackLoss;
  long redrawSlot;

  /** Takes 1 to 1,000,000 transmitters. */
  public Scenario(FeedbackAlgorithm algorithm, int transmitters) {
    this.algorithm = algorithm;
    this.transmitters = new LoopSetup(transmitters, 0, 0).transmitters();
  }

  /** A 0 dB transmitter's power over the noise in one slot's measurement, −100 to 300 dB. */
  public Scenario withSnrDb(double decibels) {
    Scenario copy = copy();
    copy.snrDb = within(decibels, -100, 300, "an SNR", "-100 to 300 dB");
    return copy;
  }

  /** Each channel's phase takes a uniform step of up to this size, 0 to π, in every slot. */
  public Scenario withDriftRadians(double radians) {
    Scenario copy = copy();
    copy.driftRadians = within(radians, 0, Math.PI, "a drift", "0 to pi rad a slot");
    return copy;
  }

  /** Each channel's phase turns at its own steady rate, of up to this size, 0 to π, a slot. */
  public Scenario withDopplerRadians(double radians) {
    Scenario copy = copy();
    copy.dopplerRadians = within(radians, 0, Math.PI, "a Doppler rate", "0 to pi rad a slot");
    return copy;
  }

  /** Each transmitter's level is drawn uniformly from ± this many decibels, 0 to 30. */
  public Scenario withAmplitudeSpreadDb(double decibels) {
    Scenario copy = copy();
    copy.amplitudeSpreadDb = within(decibels, 0, 30, "an amplitude spread", "0 to 30 dB");
    return copy;
  }

  /** The answer to slot n arrives just before slot n + 1 + this many, 0 to 100,000. */
  public Scenario withFeedbackDelaySlots(int slots) {
    Scenario copy = copy();
    copy.feedbackDelaySlots = new LoopSetup(transmitters, 0, slots).feedbackDelaySlots();
    return copy;
  }

  /** Each transmitter misses each answer, independently, with this probability, 0 to 1. */
  public Scenario withFeedbackLoss(double share) {
    Scenario copy = copy();
    copy.feedbackLoss = within(share, 0, 1, "a feedback loss", "0 to 1, or 0% to 100%");
    return copy;
  }

  /** Every channel's phase is drawn afresh just before this slot, counted from 1. */
  public Scenario withRedrawAtSlot(long slot) {
    if (slot < 1) {
      throw new BadInputException("cannot redraw at slot " + slot + "; slots count from 1");
    }
    Scenario copy = copy();
    copy.redrawSlot = slot;
    return copy;
  }

  /**
   * A bound on one trial's memory. Transmitters remember each slot until its answer is due, and
   * with loss each needs a half of its own.
   */
  long bytesPerTrial() {
    long each = feedbackLoss > 0 ? 3000 + 200L * feedbackDelaySlots : 200 + 4L * feedbackDelaySlots;
    return each * transmitters + 200L * feedbackDelaySlots;
  }

  private Scenario copy() {
    Scenario copy = new Scenario(algorithm, transmitters);
    copy.snrDb = snrDb;
    copy.driftRadians = driftRadians;
    copy.dopplerRadians = dopplerRadians;
    copy.amplitudeSpreadDb = amplitudeSpreadDb;
    copy.feedbackDelaySlots = feedbackDelaySlots;
    copy.feedbackLoss = feedbackLoss;
    copy.redrawSlot = redrawSlot;
    return copy;
  }

  private static double within(double value, double low, double high, String what, String range) {
    if (!(value >= low && value <= high)) {
      throw new BadInputException(what + " of " + value + " is out of range; give " + range);
    }
    return value;
  }
}
