package dev.lockstep.calibration.sync.internal;

import dev.lockstep.calibration.node.ClockReading;
import java.util.Arrays;

/**
 * A transmitter's model of how its clock and carrier run against the receiver's.
 *
 * <p>The receiver only reports what it heard. The model remembers what correction each pilot went
 * out with, takes that out again, and so filters the uncorrected clock. No loop is closed around
 * the filter, so late or lost reports cannot make it unstable; it just predicts further.
 *
 * <p>It holds the carrier at the phase with which it was first heard, even across a slip. Lining
 * those phases up is the steering's job.
 */
public final class ClockModel {
  /** The drift of two crystals that warm up. A public recording of one shows 7 to 11 ppb/s. */
  private static final double CRYSTAL_DRIFT = 15e-9;

  /** The drift, in radians a second², that cables and slow movement give on a shared clock. */
  private static final double LOCKED_DRIFT = 0.1;

  /** The timing's q₁ and q₂, in samples². Oscillator noise is smaller at any sample rate. */
  private static final double TIMING_NOISE = 1e-2;

  /** How far the sample clock's error may differ from the carrier's. */
  private static final double RATE_MISMATCH = 2e-7;

  /** These cover the rounding of the feedback. */
  private static final double MIN_PHASE_VARIANCE = 1e-5;

  private static final double MIN_DELAY_VARIANCE = 1e-4;
  private static final double SCATTER_MEMORY_PILOTS = 32;
  private static final int REMEMBERED_FRAMES = 1024;

  private final double sampleRateHz;
  private final double carrierHz;
  private final double toneBand;
  private final DriftFilter timing = new DriftFilter(Double.POSITIVE_INFINITY);
  private final CarrierFilter carrier = new CarrierFilter();
  private final long[] sentFrame = new long[REMEMBERED_FRAMES];
  private final double[] sentSeconds = new double[REMEMBERED_FRAMES];
  private final double[] sentDelay = new double[REMEMBERED_FRAMES];
  private final double[] sentSteering = new double[REMEMBERED_FRAMES];
  private final double[] sentCorrection = new double[REMEMBERED_FRAMES];
  private double heldPhase;
  private boolean everHeard;
  private boolean timed;
  private double timingScatter;
  private long chainFrame = Long.MIN_VALUE;
  private double chainRad;
  private double heardRad;
  private long breaks;

  /** Makes a model that corrects nothing until it is given a fix. */
  public ClockModel(double sampleRateHz, double carrierHz, PilotShape pilots) {
    this.sampleRateHz = sampleRateHz;
    this.carrierHz = carrierHz;
    toneBand = pilots.toneBand();
    timing.setNoise(TIMING_NOISE, TIMING_NOISE);
    Arrays.fill(sentFrame, Long.MIN_VALUE);
  }

  /** Starts afresh from a beacon: {@code ownSample} arrived as the receiver's {@code sample}. */
  public void fix(
      long ownSample, double sample, double offsetHz, double offsetErrorHz, boolean clocksLocked) {
    double seconds = ownSample / sampleRateHz;
    double clockError = offsetHz / carrierHz;
    double rateError = RATE_MISMATCH + offsetErrorHz / carrierHz;
    timing.start(seconds, sample - ownSample, -clockError * sampleRateHz, rateError * sampleRateHz);
    // A second of a fast clock is short, so the carrier turns less in it.
    double turnsPerOwnSecond = offsetHz / (1 + clockError);
    carrier.start(
        seconds,
        2 * Math.PI * turnsPerOwnSecond,
        2 * Math.PI * (offsetErrorHz + 1),
        clocksLocked ? LOCKED_DRIFT : 2 * Math.PI * carrierHz * CRYSTAL_DRIFT);
    forgetPilots();
  }

  /** Follows a stream that slipped. Returns false if the pilot that showed it is not remembered. */
  public boolean slip(long frame, double lateSamples) {
    int at = place(frame);
    if (sentFrame[at] != frame) {
      return false;
    }
    timing.restart(sentSeconds[at], sentDelay[at] + lateSamples);
    carrier.forgetPhase();
    forgetPilots();
    return true;
  }

  private void forgetPilots() {
    Arrays.fill(sentFrame, Long.MIN_VALUE);
    chainFrame = Long.MIN_VALUE;
    timed = false;
    breaks++;
  }

  /** Returns the receiver's sample count less the transmitter's, at one of the transmitter's. */
  public double delaySamples(double ownSample) {
    return timing.valueAt(ownSample / sampleRateHz);
  }

  /** Returns the phase to add at one of the transmitter's samples. */
  public double correctionRad(double ownSample) {
    return heldPhase - carrier.phaseAt(ownSample / sampleRateHz);
  }

  /** Returns the phase with which a corrected carrier arrives, before any steering. */
  public double heldPhaseRad() {
    return heldPhase;
  }

  /** Returns how far the transmitter's carrier lies above the receiver's. */
  public double offsetHz(double ownSample) {
    return carrier.rateAt(ownSample / sampleRateHz) / (2 * Math.PI);
  }

  /** Remembers the corrections that a pilot has at {@code ownSample}, the middle of its burst. */
  public void sent(long frame, double ownSample, double delaySamples, double correctionRad) {
    int at = place(frame);
    sentFrame[at] = frame;
    sentSeconds[at] = ownSample / sampleRateHz;
    sentDelay[at] = delaySamples;
    sentCorrection[at] = correctionRad;
  }

  /** Remembers the phase that a pilot has besides its correction. */
  public void steered(long frame, double phaseRad) {
    sentSteering[place(frame)] = phaseRad;
  }

  /** Takes the receiver's report of a pilot. Returns false if no such pilot is remembered. */
  public boolean heard(long frame, double phaseRad, double delaySamples, double snr) {
    int at = place(frame);
    if (sentFrame[at] != frame) {
      return false;
    }
    sentFrame[at] = Long.MIN_VALUE;
    if (!everHeard) {
      heldPhase = phaseRad - sentSteering[at];
      everHeard = true;
    }
    double phaseVariance = 1 / (2 * snr);
    heardRad =
        carrier.measure(
            sentSeconds[at],
            phaseRad - sentSteering[at] - sentCorrection[at],
            phaseVariance + MIN_PHASE_VARIANCE);
    time(at, delaySamples, 4 * phaseVariance / Math.pow(Math.PI * toneBand, 2));
    return true;
  }

  /**
   * Takes a report that gives no phase, but the mean frequency error since an earlier pilot, as the
   * turn that it makes in that time. Returns false if the pilot is not remembered.
   */
  public boolean drifted(long frame, long sinceFrame, double turnRad, double delay, double snr) {
    if (sinceFrame != chainFrame) {
      breaks++;
      carrier.forgetPhase();
    }
    chainFrame = frame;
    chainRad += turnRad;
    return heard(frame, chainRad, delay, snr);
  }

  /**
   * Returns what was made of a pilot that has just been taken, at one of the transmitter's samples.
   */
  public ClockReading reading(int transmitter, long frame, double snr, long ownSample) {
    double seconds = sentSeconds[place(frame)];
    double rate = carrier.rateAt(seconds);
    return new ClockReading(
        transmitter,
        frame,
        breaks,
        seconds,
        ownSample / sampleRateHz - seconds,
        heardRad,
        1 / (2 * snr),
        carrier.phaseAt(seconds),
        rate,
        carrier.rateAt(seconds + 1) - rate);
  }

  /** Moving echoes scatter the delay far more than noise does, so the scatter is measured. */
  private void time(int at, double delaySamples, double noiseVariance) {
    double measured = sentDelay[at] + delaySamples;
    double error = measured - timing.valueAt(sentSeconds[at]);
    double variance = Math.max(noiseVariance + MIN_DELAY_VARIANCE, timingScatter);
    timing.measure(sentSeconds[at], measured, variance);
    if (timed) {
      double news = Math.min(error * error, 9 * variance);
      timingScatter += (news - timingScatter) / SCATTER_MEMORY_PILOTS;
    }
    timed = true;
  }

  private static int place(long frame) {
    return Math.floorMod(frame, REMEMBERED_FRAMES);
  }
}
