package dev.lockstep.calibration.algorithm;

/**
 * The receiver half of {@link Tracking}. Probing by ±δ shakes the amplitude y with a variance of
 * δ²·Σ aᵢ²·sin²φᵢ. So what exceeds the noise, times N/(δ²y²), is near the mean square phase error,
 * in any units and without knowing the ideal sum.
 */
final class TrackingReceiver implements ReceiverHalf {
  /** Shaking below this share of the noise cannot be measured, so it is assumed to be there. */
  private static final double HIDDEN_SHARE = 0.05;

  /** Deep in noise the estimate is worthless, and large steps would only undo what was found. */
  private static final double LARGEST_HIDDEN_SQUARE_ERROR = 0.3;

  private static final double LONGEST_AVERAGE_SLOTS = 200;
  private static final double SMALLEST_ERROR = 0.03;

  private final TrackingPlan plan;
  private final int transmitters;
  private final DueQueue words = new DueQueue(this::assumeObeyed);
  private int word;
  private double probe;
  private double baseline = Double.NaN;
  private double squareError;

  // Sums over the slots since the last word.
  private int slots;
  private double power;
  private double shaking;
  private double noise;
  private double probing;

  TrackingReceiver(LoopSetup setup, int word) {
    this.plan = new TrackingPlan(setup);
    this.transmitters = setup.transmitters();
    this.word = word;
    this.squareError = Math.pow(plan.step(word) / plan.stepFor(1), 2);
    assumeObeyed(word);
  }

  @Override
  public long answer(long slot, Measurement measurement) {
    words.advanceTo(slot);
    boolean stronger = measurement.isFinite() && observe(measurement);
    int bit = plan.wordBit(slot);
    if (bit == 0) {
      chooseWord();
      words.add(plan.dueSlot(slot), word);
    }
    return bit >= 0 ? (word >> bit) & 1 : stronger ? 1 : 0;
  }

  private void assumeObeyed(long sentWord) {
    probe = plan.probe((int) sentWord);
  }

  private boolean observe(Measurement measurement) {
    double magnitude = measurement.magnitude();
    if (Double.isNaN(baseline)) {
      baseline = magnitude;
    }
    double change = magnitude - baseline;
    baseline += TrackingPlan.BASELINE_WEIGHT * change;
    slots++;
    power += magnitude * magnitude;
    shaking += change * change / TrackingPlan.INNOVATION_VARIANCE;
    noise += Math.max(0, measurement.noiseVariance()) / 2;
    probing += probe * probe;
    return change > 0;
  }

  private void chooseWord() {
    if (power > 0) {
      double squareProbe = probing / slots;
      double relativeNoise = transmitters * noise / power;
      // Both in the units of a mean square phase error.
      double noiseError = relativeNoise / squareProbe;
      average(transmitters * shaking / power / squareProbe - noiseError, noiseError);
      double signal = Math.max(squareError, SMALLEST_ERROR * SMALLEST_ERROR);
      signal = Math.max(signal, HIDDEN_SHARE * noiseError);
      signal = Math.min(signal, Math.max(LARGEST_HIDDEN_SQUARE_ERROR, 1 / noiseError));
      double step = plan.stepFor(signal / Math.sqrt(signal + noiseError));
      word = plan.encode(step, bestProbe(step, signal, relativeNoise));
    }
    slots = 0;
    power = 0;
    shaking = 0;
    noise = 0;
    probing = 0;
  }

  /** Averages over more frames the more of the shaking is noise, unless a frame stands out. */
  private void average(double latest, double noiseError) {
    double doubt = 2.5 * Math.sqrt(2.0 / slots) * noiseError;
    double sure = Math.max(Double.MIN_NORMAL, Math.max(squareError, latest - doubt));
    double share = sure / (sure + noiseError);
    double weight = slots * Math.max(share * share / 8, 1 / LONGEST_AVERAGE_SLOTS);
    squareError += Math.min(1, weight) * (Math.max(-2, Math.min(2, latest)) - squareError);
  }

  /**
   * The probe must stand out from the steps, and from the noise; but once it passes the phase error
   * it costs more than it can find.
   */
  private static double bestProbe(double step, double squareError, double relativeNoise) {
    double aboveNoise = Math.sqrt(2 * relativeNoise / squareError);
    return Math.max(4 * step, Math.min(aboveNoise, Math.sqrt(squareError)));
  }
}
