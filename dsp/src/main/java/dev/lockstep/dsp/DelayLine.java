package dev.lockstep.dsp;

/**
 * Delays a stream by any number of samples, whole or not: y[n] = x(n − LATENCY − delay). The stream
 * is zero before its start. The delay may change between calls. Not thread-safe.
 */
public final class DelayLine {
  /** Samples added to every delay, because interpolation looks this far ahead. */
  public static final int LATENCY = FractionalDelay.AFTER;

  /** The longest delay that a line can be made for. */
  public static final int MAX_DELAY_SAMPLES = 1 << 24;

  private static final int CHUNK = 2048;

  private final FractionalDelay interpolator = new FractionalDelay(0);
  private final double maxDelaySamples;
  private final int history;
  private final IqBuffer line;
  private int end;
  private int whole;

  /** Makes a line for delays up to {@code maxDelaySamples}, and sets its delay to 0. */
  public DelayLine(double maxDelaySamples) {
    this.maxDelaySamples = Preconditions.within("delay", maxDelaySamples, 0, MAX_DELAY_SAMPLES);
    history = (int) maxDelaySamples + FractionalDelay.TAPS;
    line = new IqBuffer(history + Math.max(history, CHUNK));
    end = history;
  }

  /** Sets the delay from the next sample on, from 0 to the line's maximum. */
  public void setDelay(double delaySamples) {
    whole = (int) Preconditions.within("delay", delaySamples, 0, maxDelaySamples);
    interpolator.setFraction(delaySamples - whole);
  }

  /** Takes {@code count} samples and writes as many. Works in place too. */
  public void process(IqBuffer in, int inOffset, IqBuffer out, int outOffset, int count) {
    if (count < 2 * history || in.i() == out.i() || in.q() == out.q()) {
      throughLine(in, inOffset, out, outOffset, count);
      return;
    }
    // Once the outputs no longer reach back before this call, they come straight from the input.
    int reach = whole + FractionalDelay.TAPS;
    throughLine(in, inOffset, out, outOffset, reach);
    interpolator.apply(
        in, inOffset + reach - LATENCY - whole, out, outOffset + reach, count - reach);
    in.copyTo(inOffset + count - history, line, 0, history);
    end = history;
  }

  private void throughLine(IqBuffer in, int inOffset, IqBuffer out, int outOffset, int count) {
    for (int done = 0; done < count; ) {
      int run = Math.min(count - done, CHUNK);
      if (end + run > line.length()) {
        line.copyTo(end - history, line, 0, history);
        end = history;
      }
      in.copyTo(inOffset + done, line, end, run);
      interpolator.apply(line, end - LATENCY - whole, out, outOffset + done, run);
      end += run;
      done += run;
    }
  }
}
