package dev.lockstep.calibration.sync.internal;

import static dev.lockstep.calibration.sync.internal.Beacon.CHIPS;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Samples;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * Checks a correlation peak by reading the beacon's period number, which noise and other beacons do
 * not give. With all chips then known, it refines the timing and the carrier offset.
 */
final class BeaconFit {
  static final int PERIODS = 6;
  private static final int LENGTH = PERIODS * CHIPS;
  private static final int BLOCK = 128;
  private static final int FREQUENCY_STEPS = 32;
  private static final double NUMBER_SIGMAS = 5.5;
  private static final double MIN_BALANCE = 0.6;

  private final IqBuffer received = new IqBuffer(LENGTH);
  private final IqBuffer sent = new IqBuffer(LENGTH);
  private final IqBuffer blocks = new IqBuffer(LENGTH / BLOCK);
  private final IqBuffer turning = new IqBuffer(LENGTH / BLOCK);
  private final float[] folded = new float[CHIPS + PERIODS];
  private final float[] countingCode = new float[Beacon.PERIODS + CHIPS + PERIODS];

  /** The period in the middle of the fit, whose {@code position} is in half chips. */
  record Result(int period, double position, double cyclesPerChip, double errorCyclesPerChip) {}

  /** Fits a beacon that seems to begin a period at {@code start}, in half chips. */
  @Nullable Result fit(Beacon beacon, IqBuffer signal, int start, double roughCyclesPerChip) {
    sent.clear(0, LENGTH);
    for (int n = 0; n < LENGTH; n++) {
      sent.i()[n] = beacon.timingChip(n % CHIPS);
    }
    pick(signal, start, roughCyclesPerChip);
    double frequency = roughCyclesPerChip + leftOverFrequency();
    pick(signal, start, frequency);
    int firstPeriod = readPeriodNumber(beacon);
    if (firstPeriod < 0) {
      return null;
    }
    for (int n = 0; n < LENGTH; n++) {
      sent.q()[n] = beacon.countingChip(n % CHIPS + firstPeriod + n / CHIPS);
    }
    Complex first = Samples.correlate(received, 0, sent, 0, LENGTH / 2);
    Complex second = Samples.correlate(received, LENGTH / 2, sent, LENGTH / 2, LENGTH / 2);
    if (Math.min(first.abs(), second.abs()) < MIN_BALANCE * Math.max(first.abs(), second.abs())) {
      // The beacon began or ended within the snapshot.
      return null;
    }
    frequency += second.multiply(first.conjugate()).getArgument() / (Math.PI * LENGTH);

    double early = match(signal, start - 1, frequency);
    double late = match(signal, start + 1, frequency);
    double prompt = match(signal, start, frequency);
    double curvature = 2 * prompt - early - late;
    if (!(curvature > 0) || Math.abs(late - early) > 2 * curvature) {
      return null;
    }
    double signalEnergy = prompt * prompt / LENGTH;
    double noise = Math.max(0, Samples.energy(received, 0, LENGTH) - signalEnergy) / LENGTH;
    return new Result(
        (firstPeriod + PERIODS / 2) % Beacon.PERIODS,
        start + LENGTH + (late - early) / (2 * curvature),
        frequency,
        Math.sqrt(2 * noise / signalEnergy) / (Math.PI * LENGTH));
  }

  private double match(IqBuffer signal, int start, double cyclesPerChip) {
    pick(signal, start, cyclesPerChip);
    return Samples.correlate(received, 0, sent, 0, LENGTH).abs();
  }

  /** Takes one sample a chip into {@code received}, with the carrier offset removed. */
  private void pick(IqBuffer signal, int start, double cyclesPerChip) {
    for (int n = 0; n < LENGTH; n++) {
      received.i()[n] = signal.i()[start + 2 * n];
      received.q()[n] = signal.q()[start + 2 * n];
    }
    new Oscillator(-cyclesPerChip).rotate(received, 0, received, 0, LENGTH);
  }

  /** Finds the carrier offset that is left, up to one cycle a period either way. */
  private double leftOverFrequency() {
    for (int block = 0; block < blocks.length(); block++) {
      Complex sum = Samples.correlate(received, block * BLOCK, sent, block * BLOCK, BLOCK);
      blocks.i()[block] = (float) sum.getReal();
      blocks.q()[block] = (float) sum.getImaginary();
    }
    double best = 0;
    double bestSize = 0;
    for (int step = -FREQUENCY_STEPS; step <= FREQUENCY_STEPS; step++) {
      double cyclesPerChip = step / (double) (FREQUENCY_STEPS * CHIPS);
      new Oscillator(cyclesPerChip * BLOCK).generate(turning, 0, turning.length());
      double size = Samples.correlate(blocks, 0, turning, 0, turning.length()).abs();
      if (size > bestSize) {
        bestSize = size;
        best = cyclesPerChip;
      }
    }
    return best;
  }

  /** Returns the number of the first period, or -1 if none stands out. */
  private int readPeriodNumber(Beacon beacon) {
    Complex gain = Samples.correlate(received, 0, sent, 0, LENGTH);
    Arrays.fill(folded, 0);
    for (int n = 0; n < LENGTH; n++) {
      folded[n % CHIPS + n / CHIPS] +=
          (float) (received.q()[n] * gain.getReal() - received.i()[n] * gain.getImaginary());
    }
    for (int n = 0; n < countingCode.length; n++) {
      countingCode[n] = beacon.countingChip(n);
    }
    int best = -1;
    double bestScore = 0;
    double squares = 0;
    for (int period = 0; period < Beacon.PERIODS; period++) {
      double score = Samples.dot(folded, 0, countingCode, period, folded.length);
      squares += score * score;
      if (score > bestScore) {
        bestScore = score;
        best = period;
      }
    }
    double sigma = Math.sqrt((squares - bestScore * bestScore) / Beacon.PERIODS);
    boolean asStrongAsTiming = bestScore > 0.5 * gain.abs() * gain.abs();
    return asStrongAsTiming && bestScore > NUMBER_SIGMAS * sigma ? best : -1;
  }
}
