package dev.lockstep.calibration.sync.internal;

import java.util.Arrays;

/**
 * A transmitter's model of how its clock and carrier run against the receiver's.
 *
 * <p>The receiver only reports what it heard. The tracker remembers what correction each pilot went
 * out with, takes that out again, and so filters the uncorrected clock. No loop is closed around
 * the filter, so late or lost reports cannot make it unstable; it just predicts further.
 *
 * <p>It holds the carrier at the phase with which it was first heard, even across a slip. Lining
 * those phases up is the feedback algorithm's job.
 */
public final class ClockTracker {
  /** Oscillator noise assumed for each of two plain crystals, as q₁ and q₂ of time error. */
  private static final double CRYSTAL_WHITE_FM = 8.5e-22;

  private static final double CRYSTAL_RANDOM_WALK_FM = 5.5e-18;

  /** What is left on a shared clock, in rad² a second and a second³: cables and slow movement. */
  private static final double LOCKED_PHASE_NOISE = 1e-3;

  /** The same for timing, in samples². Oscillator noise is far smaller at any sample rate. */
  private static final double TIMING_NOISE = 1e-2;

  /** How far the sample clock's error may differ from the carrier's. */
  private static final double RATE_MISMATCH = 2e-7;

  private static final double MIN_PHASE_VARIANCE = 1e-4;
  private static final double MIN_DELAY_VARIANCE = 1e-4;
  private static final int REMEMBERED_FRAMES = 1024;

  private final double sampleRateHz;
  private final double carrierHz;
  private final int samplesPerChip;
  private final DriftFilter timing = new DriftFilter(Double.POSITIVE_INFINITY);
  private final DriftFilter carrier = new DriftFilter(2 * Math.PI);
  private final long[] sentFrame = new long[REMEMBERED_FRAMES];
  private final double[] sentSeconds = new double[REMEMBERED_FRAMES];
  private final double[] sentDelay = new double[REMEMBERED_FRAMES];
  private final double[] sentPhase = new double[REMEMBERED_FRAMES];
  private final double[] sentCorrection = new double[REMEMBERED_FRAMES];
  private double heldPhase;
  private boolean everHeard;

  /** Makes a tracker that corrects nothing until it is given a fix. */
  public ClockTracker(double sampleRateHz, double carrierHz, int samplesPerChip) {
    this.sampleRateHz = sampleRateHz;
    this.carrierHz = carrierHz;
    this.samplesPerChip = samplesPerChip;
    timing.setNoise(TIMING_NOISE, TIMING_NOISE);
    Arrays.fill(sentFrame, Long.MIN_VALUE);
  }

  /** Returns how far one plain crystal's phase strays from any prediction in a time, as RMS. */
  public static double crystalWanderRad(double carrierHz, double seconds) {
    double timeVariance =
        seconds * (CRYSTAL_WHITE_FM + CRYSTAL_RANDOM_WALK_FM * seconds * seconds / 3);
    return 2 * Math.PI * carrierHz * Math.sqrt(timeVariance);
  }

  /** Chooses the noise model: one shared clock, or a crystal at each end. */
  public void setClocksLocked(boolean locked) {
    double scale = locked ? 0 : 2 * Math.pow(2 * Math.PI * carrierHz, 2);
    carrier.setNoise(
        LOCKED_PHASE_NOISE + scale * CRYSTAL_WHITE_FM,
        LOCKED_PHASE_NOISE + scale * CRYSTAL_RANDOM_WALK_FM);
  }

  /** Starts afresh from a beacon: {@code ownSample} arrived as the receiver's {@code sample}. */
  public void fix(long ownSample, double sample, double offsetHz, double offsetErrorHz) {
    double seconds = ownSample / sampleRateHz;
    double clockError = offsetHz / carrierHz;
    double rateError = RATE_MISMATCH + offsetErrorHz / carrierHz;
    timing.start(seconds, sample - ownSample, -clockError * sampleRateHz, rateError * sampleRateHz);
    // A second of a fast clock is short, so the carrier turns less in it.
    double turnsPerOwnSecond = offsetHz / (1 + clockError);
    carrier.start(seconds, 0, 2 * Math.PI * turnsPerOwnSecond, 2 * Math.PI * (offsetErrorHz + 1));
    Arrays.fill(sentFrame, Long.MIN_VALUE);
  }

  /** Returns the receiver's sample count less the transmitter's, at one of the transmitter's. */
  public double delaySamples(double ownSample) {
    return timing.valueAt(ownSample / sampleRateHz);
  }

  /** Returns the phase to add at one of the transmitter's samples. */
  public double correctionRad(double ownSample) {
    return heldPhase - carrier.valueAt(ownSample / sampleRateHz);
  }

  /** Returns how far the transmitter's carrier lies above the receiver's. */
  public double offsetHz() {
    return carrier.rate() / (2 * Math.PI);
  }

  /**
   * Remembers a pilot that goes out with the present corrections.
   *
   * @param ownSample the middle of the burst
   * @param delaySamples the timing correction that it has
   * @param steeringRad the phase that it has besides the correction
   */
  public void sent(long frame, double ownSample, double delaySamples, double steeringRad) {
    int at = Math.floorMod(frame, REMEMBERED_FRAMES);
    sentFrame[at] = frame;
    sentSeconds[at] = ownSample / sampleRateHz;
    sentDelay[at] = delaySamples;
    sentCorrection[at] = correctionRad(ownSample);
    sentPhase[at] = steeringRad;
  }

  /** Takes the receiver's report of a pilot. Returns false if no such pilot is remembered. */
  public boolean heard(long frame, double phaseRad, double delaySamples, double snr) {
    int at = Math.floorMod(frame, REMEMBERED_FRAMES);
    if (sentFrame[at] != frame) {
      return false;
    }
    sentFrame[at] = Long.MIN_VALUE;
    if (!everHeard) {
      heldPhase = phaseRad - sentPhase[at];
      everHeard = true;
    }
    double phaseVariance = 1 / (2 * snr);
    double delayVariance = 4 * phaseVariance * Math.pow(samplesPerChip / Math.PI, 2);
    carrier.measure(
        sentSeconds[at],
        phaseRad - sentPhase[at] - sentCorrection[at],
        phaseVariance + MIN_PHASE_VARIANCE);
    timing.measure(
        sentSeconds[at], sentDelay[at] + delaySamples, delayVariance + MIN_DELAY_VARIANCE);
    return true;
  }
}
