package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.PacketCode.PREAMBLE_SYMBOLS;
import static dev.lockstep.calibration.data.internal.PacketCode.SYMBOLS;
import static dev.lockstep.calibration.data.internal.Synchroniser.BURST_SAMPLES;
import static dev.lockstep.calibration.data.internal.Synchroniser.MARGIN;

import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.ViterbiDecoder;

/**
 * Decodes the bursts of a {@link Synchroniser}.
 *
 * <p>The first attempt knows only the preamble. If the CRC fails, most decoded bits are still
 * right. They are encoded again, and the whole packet then trains a longer equaliser, the phase and
 * the clock's drift for another attempt.
 */
public final class Demodulator {
  private static final int RETRIES = 3;
  private static final int SHORT_REACH_SYMBOLS = 5;
  private static final int LONG_REACH_SYMBOLS = 10;

  /** At a lower Es/N0 the code corrects nothing, so another attempt would only cost time. */
  private static final double HOPELESS_SNR = 0.8;

  /** The largest drift that the burst's margin holds: 400 ppm. */
  private static final double MAX_DRIFT = 4e-4;

  /** Samples that share one delay when drift is taken out. */
  private static final int DRIFT_BLOCK = 256;

  /** The slope of Mueller and Müller's timing error, per symbol, at the usual roll-offs. */
  private static final double TIMING_SLOPE = 1.8;

  private static final float UNIT = (float) Math.sqrt(0.5);

  private final Equaliser brief = new Equaliser(SHORT_REACH_SYMBOLS);
  private final Equaliser thorough = new Equaliser(LONG_REACH_SYMBOLS);
  private final PhaseTracker phase = new PhaseTracker();
  private final SoftBits softBits = new SoftBits();
  private final ViterbiDecoder viterbi = new ViterbiDecoder(Packet.BYTES);
  private final PacketCode code = new PacketCode();
  private final FractionalDelay delay = new FractionalDelay(0);
  private final IqBuffer steady = new IqBuffer(BURST_SAMPLES);
  private final IqBuffer[] halves = {
    new IqBuffer(BURST_SAMPLES / 2), new IqBuffer(BURST_SAMPLES / 2)
  };
  private final IqBuffer symbols = new IqBuffer(SYMBOLS);
  private final IqBuffer known = new IqBuffer(SYMBOLS);
  private final IqBuffer turned = new IqBuffer(SYMBOLS);
  private final byte[] decided = PacketCode.newSymbols();
  private final byte[] soft = new byte[PacketCode.CODED_BITS];

  /** By what share the sender's symbols are longer than stated, as of the last good packet. */
  private double drift;

  private double snr;

  /** Makes a demodulator that knows nothing of the channel. */
  public Demodulator() {
    PacketSymbols.map(decided, 0, UNIT, known, 0, PREAMBLE_SYMBOLS);
  }

  /** Returns the Es/N0 of the last burst's preamble, as a ratio, after the equaliser. */
  public double snr() {
    return snr;
  }

  /** Decodes a burst into {@code packet}, and says whether that is valid. */
  public boolean decode(IqBuffer burst, Packet packet) {
    split(burst, drift);
    equaliseByPreamble();
    phase.followBlind(symbols, known);
    boolean valid = decide(packet);
    double trial = drift;
    for (int retry = 0; !valid && retry < RETRIES && snr > HOPELESS_SNR; retry++) {
      code.encode(packet, decided, PREAMBLE_SYMBOLS);
      PacketSymbols.map(decided, 0, UNIT, known, 0, SYMBOLS);
      trial = Math.max(-MAX_DRIFT, Math.min(MAX_DRIFT, trial + driftLeft()));
      split(burst, trial);
      phase.turn(known, 1, turned);
      thorough.train(halves, turned, SYMBOLS);
      thorough.apply(halves, symbols);
      phase.followAided(symbols, known);
      valid = decide(packet);
    }
    drift = valid ? trial : drift;
    return valid;
  }

  /** Uses the equaliser only if it gains more than fitting its taps to so few symbols costs. */
  private void equaliseByPreamble() {
    int count = PREAMBLE_SYMBOLS;
    double re = Equaliser.real(known, 0, halves[0], Equaliser.FIRST, count);
    double im = Equaliser.imaginary(known, 0, halves[0], Equaliser.FIRST, count);
    double energy = Samples.energy(halves[0], Equaliser.FIRST, count);
    double plainError = count - (re * re + im * im) / energy;
    double fittedError =
        brief.train(halves, known, count) * (count + brief.taps()) / (count - brief.taps());
    if (fittedError < plainError) {
      brief.apply(halves, symbols);
    } else {
      Samples.scale(halves[0], Equaliser.FIRST, re / energy, -im / energy, symbols, 0, SYMBOLS);
    }
    snr = count / Math.max(1e-6, Math.min(plainError, fittedError)) - 1;
  }

  private boolean decide(Packet packet) {
    phase.turn(symbols, -1, symbols);
    softBits.extract(symbols, soft);
    viterbi.decode(soft, packet.bytes);
    PacketCode.whiten(packet.bytes, packet.bytes);
    return packet.isValid();
  }

  /** Compares the timing of the packet's halves, and keeps the part that is not noise. */
  private double driftLeft() {
    int half = SYMBOLS / 2 - 1;
    double gain = Equaliser.real(known, 0, symbols, 0, SYMBOLS) / SYMBOLS;
    double noise = Samples.energy(symbols, 0, SYMBOLS) / SYMBOLS / (gain * gain) - 1;
    double change = (lateness(half, half) - lateness(0, half)) / (gain * half);
    double variance = 2 * noise / half;
    double kept = change * change / (change * change + 4 * variance);
    return Double.isFinite(change * kept) ? change * kept / TIMING_SLOPE / half : 0;
  }

  private double lateness(int from, int count) {
    return Equaliser.real(known, from, symbols, from + 1, count)
        - Equaliser.real(known, from + 1, symbols, from, count);
  }

  /** Takes the drift out, and deals the samples into even and odd. */
  private void split(IqBuffer burst, double share) {
    IqBuffer from = burst;
    if (share != 0) {
      from = steady;
      int edge = MARGIN - 2 * LONG_REACH_SYMBOLS;
      for (int at = edge; at < BURST_SAMPLES - edge; at += DRIFT_BLOCK) {
        double late = share * at;
        delay.setFraction(Math.ceil(late) - late);
        int count = Math.min(DRIFT_BLOCK, BURST_SAMPLES - edge - at);
        delay.apply(burst, at + (int) Math.ceil(late), steady, at, count);
      }
    }
    deal(from.i(), halves[0].i(), halves[1].i());
    deal(from.q(), halves[0].q(), halves[1].q());
  }

  private static void deal(float[] samples, float[] even, float[] odd) {
    for (int k = 0; k < even.length; k++) {
      even[k] = samples[2 * k];
      odd[k] = samples[2 * k + 1];
    }
  }
}
