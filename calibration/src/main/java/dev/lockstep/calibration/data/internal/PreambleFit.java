package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.PacketCode.PREAMBLE_SYMBOLS;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;

/** Tests a place for a preamble, and measures its time and carrier frequency. */
final class PreambleFit {
  /** How many samples to either side of the place are read. */
  static final int REACH = 3;

  private static final int BINS = 512;

  /** Noise passes at one place in a million. A clean preamble gives 127. */
  private static final double THRESHOLD = 20;

  private final Fft fft = new Fft(BINS);
  private final IqBuffer tone = new IqBuffer(BINS);
  private final float[] powers = new float[BINS];
  private final IqBuffer carrier = new IqBuffer(PREAMBLE_SYMBOLS);
  private final double[] strengths = new double[2 * REACH + 1];
  private double cyclesPerSymbol;
  private double lateSamples;

  /** Says whether a preamble starts near x[at], at two samples a symbol. */
  boolean fit(IqBuffer x, int at) {
    strip(x, at);
    double energy = Samples.energy(tone, 0, PREAMBLE_SYMBOLS);
    tone.clear(PREAMBLE_SYMBOLS, BINS - PREAMBLE_SYMBOLS);
    fft.forward(tone, 0, tone, 0);
    Samples.magnitudeSquared(tone, 0, powers, 0, BINS);
    double bin = Peaks.circular(powers, BINS / 2);
    if (!(powers[Math.floorMod(Math.round(bin), BINS)] > THRESHOLD * energy)) {
      return false;
    }
    cyclesPerSymbol = bin / BINS;
    Peaks.tone(cyclesPerSymbol, carrier, PREAMBLE_SYMBOLS);
    for (int n = 0; n < strengths.length; n++) {
      strip(x, at + n - REACH);
      strengths[n] = Samples.correlate(tone, 0, carrier, 0, PREAMBLE_SYMBOLS).abs();
    }
    int best = REACH;
    for (int n = 1; n < strengths.length - 1; n++) {
      best = strengths[n] > strengths[best] ? n : best;
    }
    lateSamples =
        best - REACH + Peaks.vertex(strengths[best - 1], strengths[best], strengths[best + 1]);
    return true;
  }

  /** Returns the carrier's offset. */
  double cyclesPerSymbol() {
    return cyclesPerSymbol;
  }

  /** Returns how long after the tested place the first symbol peaks. */
  double lateSamples() {
    return lateSamples;
  }

  /** Takes the preamble's signs off, which leaves its carrier. */
  private void strip(IqBuffer x, int at) {
    for (int k = 0; k < PREAMBLE_SYMBOLS; k++) {
      tone.i()[k] = x.i()[at + 2 * k] * PacketCode.preambleSign(k);
      tone.q()[k] = x.q()[at + 2 * k] * PacketCode.preambleSign(k);
    }
  }
}
