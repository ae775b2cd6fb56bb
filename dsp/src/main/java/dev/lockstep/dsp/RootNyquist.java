package dev.lockstep.dsp;

/**
 * A pair of rate changers that carries any samples through a faster stream. Each is a
 * root-raised-cosine filter, so together they give every sample back, to −50 dB, even of a signal
 * that fills its whole band. An ordinary resampler would lose that band's edges. Neither has a
 * delay, and in between the signal is unchanged up to 0.4 of its own rate.
 */
public final class RootNyquist {
  /** The band that the raised signal fills, over its own sample rate. */
  public static final double BANDWIDTH = 1.2;

  /** How far either filter looks to each side, in samples of the lower rate. */
  public static final int REACH = 16;

  /** The least factor, at which the raised signal nearly fills the faster stream's band. */
  public static final double MIN_FACTOR = 1.25;

  /** The largest factor. */
  public static final double MAX_FACTOR = 20_000;

  private static final double ROLLOFF = BANDWIDTH - 1;

  /** The filtered signal keeps this many samples for each final one, to be interpolated exactly. */
  private static final double OVERSAMPLING = 1.5;

  private RootNyquist() {}

  /** Raises the rate: the source's sample k lies at sample k·factor. */
  public static Waveform raised(Waveform source, double factor) {
    return PulseTrain.of(
        source, checked(factor), t -> Pulses.rootRaisedCosine(t, ROLLOFF), 2 * REACH);
  }

  /** Returns the resampler that undoes {@link #raised}. */
  public static Resampler lowering(double factor) {
    float[] taps = Taps.rootRaisedCosine(checked(factor), ROLLOFF, 2 * REACH);
    int decimation = Math.max(1, (int) (factor / OVERSAMPLING));
    return new Resampler(
        factor,
        1,
        (int) Math.ceil(2 * REACH * factor),
        input ->
            Waveforms.interpolated(
                new FilteredWaveform(input, taps, decimation), decimation / factor));
  }

  private static double checked(double factor) {
    return Preconditions.within("the ratio of the rates", factor, MIN_FACTOR, MAX_FACTOR);
  }
}
