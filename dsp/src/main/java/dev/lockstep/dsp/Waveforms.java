package dev.lockstep.dsp;

/**
 * Makes and transforms {@link Waveform}s. Each result gives the same bits for any chunking, and is
 * thread-safe if its source is.
 */
public final class Waveforms {
  /** The length of the pulse of {@link #shaped}, in symbols. */
  public static final int PULSE_SPAN_SYMBOLS = 16;

  /** The most that {@link #resampled} lowers a rate by. */
  public static final int MAX_RATE_REDUCTION = 10_000;

  private static final int INTERPOLATOR_SPAN = 32;
  private static final double INTERPOLATOR_BETA = 9;
  static final double ALIAS_ATTENUATION_DB = 80;

  private Waveforms() {}

  /** Returns e^(j·2π·cyclesPerSample·n). */
  public static Waveform tone(double cyclesPerSample) {
    Preconditions.finite("frequency", cyclesPerSample);
    ThreadLocal<Oscillator> own = ThreadLocal.withInitial(() -> new Oscillator(cyclesPerSample));
    return (start, out, offset, count) -> {
      Oscillator oscillator = own.get();
      oscillator.setPhase(0);
      oscillator.skip(start);
      oscillator.generate(out, offset, count);
    };
  }

  /** Returns the source times a real gain. */
  public static Waveform scaled(Waveform source, double gain) {
    Preconditions.finite("gain", gain);
    return (start, out, offset, count) -> {
      source.render(start, out, offset, count);
      Samples.scale(out.i(), offset, gain, out.i(), offset, count);
      Samples.scale(out.q(), offset, gain, out.q(), offset, count);
    };
  }

  /** Returns the buffer, which is not copied, repeated for ever in both directions. */
  public static Waveform repeated(IqBuffer period) {
    Preconditions.within("the number of samples", period.length(), 1, Integer.MAX_VALUE);
    return (start, out, offset, count) -> {
      for (int done = 0; done < count; ) {
        int from = Math.floorMod(start + done, period.length());
        int run = Math.min(count - done, period.length() - from);
        period.copyTo(from, out, offset + done, run);
        done += run;
      }
    };
  }

  /**
   * Shapes symbols with a root-raised-cosine pulse. Symbol k peaks at sample k·samplesPerSymbol,
   * and the mean power is that of the symbols. {@link #shapedPeak} bounds the peaks.
   *
   * @param symbols a waveform whose sample k is symbol k, such as {@link Psk#symbols}
   * @param samplesPerSymbol 2 or more; a whole number is the fastest
   * @param rolloff the excess bandwidth, 0 to 1
   */
  public static Waveform shaped(Waveform symbols, double samplesPerSymbol, double rolloff) {
    Preconditions.within("samples per symbol", samplesPerSymbol, 2, 1e9);
    Preconditions.within("rolloff", rolloff, 0, 1);
    return PulseTrain.of(
        symbols, samplesPerSymbol, t -> Pulses.rootRaisedCosine(t, rolloff), PULSE_SPAN_SYMBOLS);
  }

  /** Returns the largest magnitude that {@link #shaped} reaches with symbols of magnitude 1. */
  public static double shapedPeak(double rolloff) {
    Preconditions.within("rolloff", rolloff, 0, 1);
    double peak = 0;
    for (int phase = 0; phase <= 64; phase++) {
      double sum = 0;
      for (int k = -PULSE_SPAN_SYMBOLS / 2; k < PULSE_SPAN_SYMBOLS / 2; k++) {
        sum += Math.abs(Pulses.rootRaisedCosine(k + phase / 64.0, rolloff));
      }
      peak = Math.max(peak, sum);
    }
    return peak;
  }

  /**
   * Changes the sample rate by any ratio, with no delay: sample n is the source at time
   * n·sourceRate / rate. Frequencies up to 0.4 of the lower rate come through with an error below
   * −70 dB, and those above 0.6 of it are removed as well.
   */
  public static Waveform resampled(Waveform source, double sourceRate, double rate) {
    Preconditions.within("the source's rate", sourceRate, 1e-9, 1e15);
    double factor = rate / sourceRate;
    Preconditions.within("the ratio of the rates", factor, 1.0 / MAX_RATE_REDUCTION, 1e9);
    if (factor >= 1) {
      return factor == 1 ? source : interpolated(source, factor);
    }
    double reduction = sourceRate / rate;
    float[] taps = Taps.lowPass(0.5 * factor, 0.2 * factor, ALIAS_ATTENUATION_DB);
    if (reduction == Math.rint(reduction)) {
      return new FilteredWaveform(source, taps, (int) reduction);
    }
    int decimation = Math.max(1, (int) (reduction / 1.5));
    return interpolated(new FilteredWaveform(source, taps, decimation), factor * decimation);
  }

  static Waveform interpolated(Waveform source, double factor) {
    return PulseTrain.of(
        source,
        factor,
        t -> Pulses.sinc(t) * Pulses.kaiser(2 * t / INTERPOLATOR_SPAN, INTERPOLATOR_BETA),
        INTERPOLATOR_SPAN);
  }
}
