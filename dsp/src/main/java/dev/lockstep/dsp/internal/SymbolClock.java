package dev.lockstep.dsp.internal;

import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.IqBuffer;

/**
 * Samples raised-cosine symbols at their peaks. Gardner's detector compares the sample between two
 * symbols with their difference, so it needs no carrier lock.
 */
public final class SymbolClock {
  /** The most samples that one call takes, and the room that its output needs. */
  public static final int CHUNK = 2048;

  private static final double MAX_RATE_ERROR = 0.01;
  private static final int LEVEL_SYMBOLS = 64;
  private static final int HISTORY = FractionalDelay.TAPS;

  private final LoopGains gains;
  private final double slope;
  private final FractionalDelay interpolator = new FractionalDelay(0);
  private final IqBuffer line = new IqBuffer(HISTORY + CHUNK);
  private final IqBuffer now = new IqBuffer(1);
  private final IqBuffer between = new IqBuffer(1);
  private double period = 2;
  private double rateError;
  private double power;
  private int averaged;
  private double lastI;
  private double lastQ;
  private boolean atSymbol = true;
  private boolean flushed;

  /** The next sampling time is this index of the line, less the fraction. */
  private long index = HISTORY;

  private double fraction;

  /** Takes the pulse's rolloff, and the loop bandwidth in radians a symbol. */
  public SymbolClock(double rolloff, double bandwidth) {
    if (!(rolloff >= 0.05 && rolloff <= 1)) {
      throw new IllegalArgumentException("the rolloff is " + rolloff + "; give 0.05 to 1");
    }
    gains = LoopGains.of(bandwidth);
    // The detector's mean output for each symbol of timing error, at a power of 1.
    slope = 8 * StrictMath.sin(Math.PI * rolloff / 2) / (4 - rolloff * rolloff);
  }

  /** Sets the nominal samples a symbol, 2 or more. */
  public void setPeriod(double samplesPerSymbol) {
    period = samplesPerSymbol;
  }

  /** Takes samples, writes symbols of mean power 1 from index 0, and returns how many. */
  public int process(IqBuffer x, int from, int count, IqBuffer symbols) {
    x.copyTo(from, line, HISTORY, count);
    int made = 0;
    while (index + FractionalDelay.AFTER < HISTORY + count) {
      interpolator.setFraction(fraction);
      interpolator.apply(line, (int) index, atSymbol ? now : between, 0, 1);
      double correction = atSymbol ? takeSymbol(symbols, made++) : 0;
      double advance = period * ((1 + rateError) / 2 + correction) - fraction;
      index += (long) Math.ceil(advance);
      fraction = Math.ceil(advance) - advance;
      atSymbol = !atSymbol;
    }
    line.copyTo(count, line, 0, HISTORY);
    index -= count;
    return made;
  }

  /** Writes the symbols in the last few samples, the first time that it is called. */
  public int flush(IqBuffer symbols) {
    int count = flushed ? 0 : FractionalDelay.AFTER;
    flushed = true;
    return process(new IqBuffer(count), 0, count, symbols);
  }

  /** Writes the symbol just sampled, and returns how much later to sample, in symbols. */
  private double takeSymbol(IqBuffer symbols, int at) {
    double i = now.i()[0];
    double q = now.q()[0];
    if (Double.isFinite(i + q)) {
      averaged = Math.min(averaged + 1, LEVEL_SYMBOLS);
      power += (i * i + q * q - power) / averaged;
    }
    double scale = power > 0 ? 1 / Math.sqrt(power) : 0;
    symbols.i()[at] = (float) (i * scale);
    symbols.q()[at] = (float) (q * scale);
    double detected = (lastI - i) * between.i()[0] + (lastQ - q) * between.q()[0];
    double error = LoopGains.limited(detected * scale * scale, 2) / slope;
    lastI = i;
    lastQ = q;
    rateError = LoopGains.limited(rateError + gains.integral() * error, MAX_RATE_ERROR);
    return LoopGains.limited(gains.proportional() * error, 0.25);
  }
}
