package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;
import java.util.Arrays;

/**
 * A complex oscillator, e^(j·phase), whose phase and frequency can be set at any time at no cost.
 * The phase is a 64-bit fraction of a turn, so rounding does not build up, and the output is the
 * same for any chunking. Not thread-safe.
 */
public final class Oscillator {
  /** The tables step a 32-bit phase, which is set from the exact one this often. */
  private static final int ANCHOR_SAMPLES = 4096;

  /** The coarse table is filled a whole vector at a time, which covers this many samples. */
  private static final int FILL_SAMPLES = Simd.PAD * Simd.PAD;

  /** The phasor at every sixteenth sample. */
  private final IqBuffer coarse = new IqBuffer(ANCHOR_SAMPLES / Simd.PAD);

  /** The turn over each of 0 to 15 samples. */
  private final IqBuffer fine = new IqBuffer(Simd.PAD);

  private int tabledPhase;
  private int tabledRows;
  private long tabledStep;

  private long phase;
  private long step;
  private int sinceAnchor;

  /** Makes an oscillator at phase 0 and frequency 0. */
  public Oscillator() {}

  /** Makes an oscillator at phase 0. The frequency is hertz over the sample rate. */
  public Oscillator(double cyclesPerSample) {
    setFrequency(cyclesPerSample);
  }

  /** Sets the phase of the next sample. */
  public void setPhase(double radians) {
    phase = fixedPoint(Preconditions.finite("phase", radians) / (2 * Math.PI));
    sinceAnchor = 0;
  }

  /** Sets the frequency, as hertz over the sample rate. The phase stays continuous. */
  public void setFrequency(double cyclesPerSample) {
    step = fixedPoint(Preconditions.finite("frequency", cyclesPerSample));
    sinceAnchor = 0;
  }

  /** Returns the phase of the next sample in radians, from −π to π. */
  public double phase() {
    return (double) phase * 0x1p-63 * Math.PI;
  }

  /** Returns the frequency in cycles per sample, from −0.5 to 0.5. */
  public double frequency() {
    return (double) step * 0x1p-64;
  }

  /** Moves on by {@code samples}, which may be negative, as if they had been generated. */
  public void skip(long samples) {
    phase += step * samples;
    sinceAnchor = (int) ((sinceAnchor + samples) & (ANCHOR_SAMPLES - 1));
  }

  /** Writes the next {@code count} samples, of amplitude 1. */
  public void generate(IqBuffer out, int offset, int count) {
    Arrays.fill(out.i(), offset, offset + count, 1f);
    Zeros.fill(out.q(), offset, count);
    rotate(out, offset, out, offset, count);
  }

  /** Multiplies the input by the next {@code count} samples. Works in place too. */
  public void rotate(IqBuffer in, int inOffset, IqBuffer out, int outOffset, int count) {
    if (step == 0) {
      int now = rounded(phase);
      Samples.scale(in, inOffset, Phasors.cos(now), Phasors.sin(now), out, outOffset, count);
      return;
    }

    for (int done = 0; done < count; ) {
      int run = Math.min(count - done, ANCHOR_SAMPLES - sinceAnchor);
      int first = sinceAnchor % FILL_SAMPLES;
      tabulate((sinceAnchor - first) / Simd.PAD, Simd.padded(Simd.padded(first + run) / Simd.PAD));
      Phasors.rotate(coarse, fine, first, in, inOffset + done, out, outOffset + done, run);
      skip(run);
      done += run;
    }
  }

  /** Fills the coarse table with some rows, counted from the anchor, unless it holds them. */
  private void tabulate(int firstRow, int rows) {
    int rowStep = rounded(step * Simd.PAD);
    int from = rounded(phase - step * sinceAnchor) + firstRow * rowStep;
    if (step != tabledStep) {
      Phasors.fill(0, rounded(step), fine, Simd.PAD);
    }
    if (step != tabledStep || from != tabledPhase || rows > tabledRows) {
      Phasors.fill(from, rowStep, coarse, rows);
      tabledRows = rows;
    }
    tabledStep = step;
    tabledPhase = from;
  }

  private static int rounded(long turns) {
    return (int) ((turns + (1L << 31)) >> 32);
  }

  private static long fixedPoint(double turns) {
    double wrapped = turns - Math.rint(turns);
    return wrapped == 0.5 ? Long.MIN_VALUE : Math.round(wrapped * 0x1p64);
  }
}
