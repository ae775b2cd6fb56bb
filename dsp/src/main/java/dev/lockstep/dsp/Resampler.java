package dev.lockstep.dsp;

import java.util.function.Function;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Changes the sample rate of a stream, with no delay: output n is the input at time n / factor, and
 * N inputs give ⌈N·factor⌉ outputs. The stream is zero outside its ends. Not thread-safe.
 *
 * <p>Alternate {@link #write} and {@link #read}; at the end call {@link #end} and read the rest.
 */
public final class Resampler {
  /** The largest term of a ratio for {@link #rational}. */
  public static final int MAX_TERM = 4096;

  private static final int CHUNK = 16_384;

  /** {@link Waveforms#resampled} reads no further than this, in samples of the lower rate. */
  private static final int REACH = 32;

  private final double inputRate;
  private final double outputRate;
  private final int reach;
  private final IqBuffer window;
  private final Waveform output;
  private long base;
  private long written;
  private long position;
  private boolean ended;

  Resampler(double inputRate, double outputRate, int reach, Function<Waveform, Waveform> change) {
    this.inputRate = inputRate;
    this.outputRate = outputRate;
    this.reach = reach;
    output = change.apply(this::renderInput);
    window = new IqBuffer(CHUNK + 4 * reach);
  }

  /** Returns a resampler for any two rates, with the quality of {@link Waveforms#resampled}. */
  public static Resampler arbitrary(double inputRate, double outputRate) {
    int reach = (int) Math.ceil(REACH * Math.max(1, inputRate / outputRate));
    return new Resampler(
        inputRate, outputRate, reach, input -> Waveforms.resampled(input, inputRate, outputRate));
  }

  /** Returns a polyphase resampler by up / down, with the quality of {@link #arbitrary}. */
  public static Resampler rational(int up, int down) {
    Preconditions.within("interpolation", up, 1, Integer.MAX_VALUE);
    Preconditions.within("decimation", down, 1, Integer.MAX_VALUE);
    int common = ArithmeticUtils.gcd(up, down);
    int larger =
        Preconditions.within("each term of the ratio", Math.max(up, down) / common, 1, MAX_TERM);
    float[] taps = Taps.lowPass(0.5 / larger, 0.2 / larger, Waveforms.ALIAS_ATTENUATION_DB);
    return rational(up / common, down / common, taps);
  }

  /**
   * Returns a polyphase resampler as SciPy's {@code resample_poly} is with a given filter.
   *
   * @param taps a low-pass filter with a gain of 1, at {@code up} times the input's rate
   */
  public static Resampler rational(int up, int down, float[] taps) {
    Preconditions.within("interpolation", up, 1, MAX_TERM);
    Preconditions.within("decimation", down, 1, MAX_TERM);
    int reach = RationalWaveform.reach(up, Taps.checked(taps)) + down / up;
    return new Resampler(down, up, reach, input -> new RationalWaveform(input, up, down, taps));
  }

  /** Returns {@link Waveforms#shaped} for a stream of symbols. */
  public static Resampler shaping(double samplesPerSymbol, double rolloff) {
    return new Resampler(
        1,
        samplesPerSymbol,
        Waveforms.PULSE_SPAN_SYMBOLS / 2,
        input -> Waveforms.shaped(input, samplesPerSymbol, rolloff));
  }

  /** Takes up to {@code count} samples and returns how many. If none, {@link #read} makes room. */
  public int write(IqBuffer in, int offset, int count) {
    if (ended) {
      throw new IllegalStateException("the stream has ended");
    }
    if (written - base + count > window.length()) {
      long needed = (long) ((double) position * inputRate / outputRate) - reach - 1;
      long keep = Math.min(written, Math.max(base, needed));
      window.copyTo((int) (keep - base), window, 0, (int) (written - keep));
      base = keep;
    }
    int taken = (int) Math.min(count, window.length() - (written - base));
    in.copyTo(offset, window, (int) (written - base), taken);
    written += taken;
    return taken;
  }

  /** Says that nothing more will be written, so that the last outputs can be read. */
  public void end() {
    ended = true;
  }

  /** Writes up to {@code count} outputs and returns how many. If none, it needs more input. */
  public int read(IqBuffer out, int offset, int count) {
    long settled = ended ? written : written - reach - 1;
    long limit = (long) Math.ceil((double) settled * outputRate / inputRate);
    int ready = (int) Math.max(0, Math.min(count, limit - position));
    output.render(position, out, offset, ready);
    position += ready;
    return ready;
  }

  private void renderInput(long start, IqBuffer out, int offset, int count) {
    long from = Math.max(start, base);
    long to = Math.min(start + count, written);
    if (to - from < count) {
      out.clear(offset, count);
    }
    if (from < to) {
      window.copyTo((int) (from - base), out, offset + (int) (from - start), (int) (to - from));
    }
  }
}
