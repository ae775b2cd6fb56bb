package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.PacketCode.PREAMBLE_SYMBOLS;
import static dev.lockstep.calibration.data.internal.PacketCode.SYMBOLS;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import org.apache.commons.math3.util.FastMath;

/**
 * Follows the carrier's phase through a packet. It takes the modulation off, sums groups of
 * symbols, and averages those over as short a window as the noise allows. The window looks both
 * ways, so it has no lag.
 */
final class PhaseTracker {
  static final int GROUP = 16;
  static final int GROUPS = (SYMBOLS + GROUP - 1) / GROUP;

  private static final int BINS = 1024;

  /** Six standard deviations of the preamble's frequency estimate at the lowest usable SNR. */
  private static final int REACH_BINS = 96;

  /** The SNR of a window of fourth powers that gives 0.035 rad of error and no slips. */
  private static final double BLIND_SNR = 25;

  /** The SNR of a window of known symbols that gives 0.05 rad of error. */
  private static final double AIDED_SNR = 200;

  /** The most groups to either side of a window's middle. */
  private static final int WIDEST = 64;

  /** Enough to outweigh a distrusted group, and little beside a trusted one. */
  private static final float WIDE_SHARE = 0.15f;

  /** In steady noise, a group's power stays below this many times the median. */
  private static final float USUAL_SPREAD = 1.5f;

  private final Fft fft = new Fft(BINS);
  private final IqBuffer spectrum = new IqBuffer(BINS);
  private final float[] powers = new float[BINS];
  private final IqBuffer stripped = new IqBuffer(GROUPS * GROUP);
  private final IqBuffer sums = new IqBuffer(GROUPS);
  private final float[] narrow = new float[GROUPS];
  private final float[] wide = new float[GROUPS];
  private final IqBuffer tone = new IqBuffer(GROUPS);
  private final float[] angles = new float[GROUPS];
  private final double[] phases = new double[GROUPS];
  private final float[] cosines = new float[GROUPS];
  private final float[] sines = new float[GROUPS];

  /** Finds the phase from fourth powers. The preamble of {@code known} settles the quarter turn. */
  void followBlind(IqBuffer y, IqBuffer known) {
    float[] i = y.i();
    float[] q = y.q();
    float[] re = stripped.i();
    float[] im = stripped.q();
    // Dividing by the power is near the best weighting at low SNR (Viterbi and Viterbi, 1983).
    for (int k = 0; k < SYMBOLS; k++) {
      float a = i[k] * i[k] - q[k] * q[k];
      float b = 2 * i[k] * q[k];
      float scale = 1 / (i[k] * i[k] + q[k] * q[k] + Float.MIN_NORMAL);
      re[k] = (b * b - a * a) * scale;
      im[k] = -2 * a * b * scale;
    }
    follow(y, 4, BLIND_SNR);
    double preamble =
        StrictMath.atan2(
            Equaliser.imaginary(known, 0, y, 0, PREAMBLE_SYMBOLS),
            Equaliser.real(known, 0, y, 0, PREAMBLE_SYMBOLS));
    double quarters = Math.rint((preamble - phases[PREAMBLE_SYMBOLS / GROUP / 2]) / (Math.PI / 2));
    tabulate(quarters * Math.PI / 2);
  }

  /** Finds the phase from symbols that are mostly right. */
  void followAided(IqBuffer y, IqBuffer known) {
    float[] i = y.i();
    float[] q = y.q();
    for (int k = 0; k < SYMBOLS; k++) {
      stripped.i()[k] = i[k] * known.i()[k] + q[k] * known.q()[k];
      stripped.q()[k] = q[k] * known.i()[k] - i[k] * known.q()[k];
    }
    follow(y, 1, AIDED_SNR);
    tabulate(0);
  }

  /** Takes the phase off a packet's symbols for a {@code sign} of −1, or puts it on for 1. */
  void turn(IqBuffer in, int sign, IqBuffer out) {
    for (int group = 0; group < GROUPS; group++) {
      int at = group * GROUP;
      int count = Math.min(GROUP, SYMBOLS - at);
      Samples.scale(in, at, cosines[group], sign * sines[group], out, at, count);
    }
  }

  private void follow(IqBuffer y, int power, double wantedSnr) {
    sumGroups(stripped.i(), sums.i());
    sumGroups(stripped.q(), sums.q());
    distrustBursts(y);
    double cyclesPerGroup = frequency(REACH_BINS * power / 4);
    Peaks.tone(-cyclesPerGroup, tone, GROUPS);
    Samples.multiply(sums, 0, tone, 0, sums, 0, GROUPS);
    int half = halfWindow(wantedSnr);
    smooth(sums.i(), half);
    smooth(sums.q(), half);
    Samples.angle(sums, 0, angles, 0, GROUPS);
    double unwrapped = 0;
    for (int group = 0; group < GROUPS; group++) {
      double step = angles[group] - unwrapped;
      unwrapped += step - 2 * Math.PI * Math.rint(step / (2 * Math.PI));
      phases[group] = (unwrapped + 2 * Math.PI * cyclesPerGroup * group) / power;
    }
  }

  /** Turns down the groups that are much stronger than the rest, since that is interference. */
  private void distrustBursts(IqBuffer y) {
    Samples.magnitudeSquared(y, 0, stripped.i(), 0, SYMBOLS);
    sumGroups(stripped.i(), angles);
    float usual = USUAL_SPREAD * SoftBits.median(angles, powers);
    for (int group = 0; group < GROUPS; group++) {
      if (angles[group] > usual) {
        float share = usual / angles[group];
        sums.i()[group] *= share * share * share;
        sums.q()[group] *= share * share * share;
      }
    }
  }

  private static void sumGroups(float[] values, float[] out) {
    for (int group = 0; group < GROUPS; group++) {
      int at = group * GROUP;
      out[group] =
          four(values, at) + four(values, at + 4) + four(values, at + 8) + four(values, at + 12);
    }
  }

  private static float four(float[] values, int at) {
    return (values[at] + values[at + 1]) + (values[at + 2] + values[at + 3]);
  }

  private double frequency(int reach) {
    sums.copyTo(0, spectrum, 0, GROUPS);
    spectrum.clear(GROUPS, BINS - GROUPS);
    fft.forward(spectrum, 0, spectrum, 0);
    Samples.magnitudeSquared(spectrum, 0, powers, 0, BINS);
    return Peaks.circular(powers, reach) / BINS;
  }

  /** Neighbouring sums share their signal and not their noise, which tells the two apart. */
  private int halfWindow(double wantedSnr) {
    double signal = Equaliser.real(sums, 0, sums, 1, GROUPS - 1);
    double noise = Samples.energy(sums, 0, GROUPS - 1) - signal;
    // Two passes of 2h + 1 groups average as well as one of 1.5 times that.
    double groups = wantedSnr * noise / signal / 1.5;
    return signal > 0 ? (int) Math.max(1, Math.min(WIDEST, Math.ceil((groups - 1) / 2))) : WIDEST;
  }

  /** A little of the widest window carries the phase across a burst or a fade. */
  private void smooth(float[] values, int half) {
    average(values, wide, WIDEST);
    average(values, narrow, half);
    average(narrow, values, half);
    for (int group = 0; group < GROUPS; group++) {
      values[group] += WIDE_SHARE * wide[group];
    }
  }

  private static void average(float[] in, float[] out, int half) {
    double scale = 1.0 / (2 * half + 1);
    double sum = 0;
    for (int n = -half; n < GROUPS; n++) {
      sum += n + half < GROUPS ? in[n + half] : 0;
      if (n >= 0) {
        out[n] = (float) (sum * scale);
        sum -= n >= half ? in[n - half] : 0;
      }
    }
  }

  private void tabulate(double offset) {
    for (int group = 0; group < GROUPS; group++) {
      cosines[group] = (float) FastMath.cos(phases[group] + offset);
      sines[group] = (float) FastMath.sin(phases[group] + offset);
    }
  }
}
