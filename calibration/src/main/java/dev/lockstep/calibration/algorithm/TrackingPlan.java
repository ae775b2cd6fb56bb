package dev.lockstep.calibration.algorithm;

/**
 * What both halves of {@link Tracking} agree on: the frames, and the control word in the last 7
 * slots of each. The word holds the step (4 bits) and the probe (3 bits) on logarithmic scales, in
 * Gray code, so that a lost bit, which keeps its old value, makes only a small error.
 */
final class TrackingPlan {
  /** The weight of the newest slot in the average that a slot is compared with. */
  static final float BASELINE_WEIGHT = 0.35f;

  /** The variance of a white sequence less that average, over the variance of the sequence. */
  static final double INNOVATION_VARIANCE = 2 / (2.0 - BASELINE_WEIGHT);

  static final int WORD_BITS = 7;
  static final double SMALLEST_PROBE = 0.1;

  /** The word to start with when no beam exists: the largest step, and a wide probe. */
  static final int SEARCH = word(0, 5);

  /** The word to start with on a beam: a small step and the smallest probe. */
  static final int HOLD = word(6, 0);

  private static final int STEP_LEVELS = 16;
  private static final int PROBE_LEVELS = 8;
  private static final double STEP_RATIO = Math.sqrt(0.5);
  private static final double PROBE_RATIO = 1.35;

  private final int frameSlots;
  private final int delaySlots;
  private final double stepPerError;

  /**
   * With an RMS phase error σ, one bit removes most error at a step of √(2/πN)·σ, and errors then
   * fade in πN/2 slots. Four fifths of that is better, since σ is known late. Delay adds to that
   * time, so that the loop neither rings nor chases disturbances that are over before its answer
   * arrives.
   */
  TrackingPlan(LoopSetup setup) {
    int n = setup.transmitters();
    delaySlots = setup.feedbackDelaySlots();
    frameSlots = Math.min(256, 24 + n / 2 + delaySlots / 2);
    double fastest = Math.PI * n / 2;
    double wait = 1 + 1.5 * delaySlots + Math.min(3 * delaySlots, 25);
    stepPerError = 0.8 * Math.sqrt(2 / (Math.PI * n)) * fastest / (fastest + wait);
  }

  int frameSlots() {
    return frameSlots;
  }

  /** Which bit of the word a slot carries, or a negative number if it carries a comparison. */
  int wordBit(long slot) {
    return Math.floorMod(slot, frameSlots) - (frameSlots - WORD_BITS);
  }

  /** The slot from which the word that a slot helps to carry is in force. */
  long dueSlot(long slot) {
    return slot - wordBit(slot) + WORD_BITS + delaySlots;
  }

  /** The best step for an RMS phase error, both in radians. */
  double stepFor(double error) {
    return stepPerError * Math.min(1, error);
  }

  /** The word that comes nearest to a step and a probe. */
  int encode(double step, double probe) {
    return word(
        level(step / stepPerError, STEP_RATIO, STEP_LEVELS),
        level(probe / SMALLEST_PROBE, PROBE_RATIO, PROBE_LEVELS));
  }

  double step(int word) {
    return stepPerError * Math.pow(STEP_RATIO, fromGray(word % STEP_LEVELS));
  }

  double probe(int word) {
    return SMALLEST_PROBE * Math.pow(PROBE_RATIO, fromGray(word / STEP_LEVELS));
  }

  private static int level(double value, double ratio, int levels) {
    return (int) Math.max(0, Math.min(levels - 1, Math.rint(Math.log(value) / Math.log(ratio))));
  }

  private static int word(int step, int probe) {
    return (step ^ (step >> 1)) + STEP_LEVELS * (probe ^ (probe >> 1));
  }

  private static int fromGray(int code) {
    return code ^ (code >> 1) ^ (code >> 2) ^ (code >> 3);
  }
}
