package dev.lockstep.dsp;

import java.util.Arrays;

/**
 * FIR design. Frequencies are in cycles per sample: hertz over the sample rate. Every design is
 * symmetric and of odd length, so it delays by (length − 1) / 2 samples.
 */
public final class Taps {
  /** The longest filter that is designed or run. */
  public static final int MAX_TAPS = 1 << 20;

  /** The stop-band attenuation of the designs that take none. */
  public static final double DEFAULT_ATTENUATION_DB = 60;

  private Taps() {}

  /** Designs a low-pass filter with 60 dB of attenuation. */
  public static float[] lowPass(double cutoff, double transition) {
    return lowPass(cutoff, transition, DEFAULT_ATTENUATION_DB);
  }

  /**
   * Designs a Kaiser-windowed low-pass filter with a gain of 1, as SciPy's {@code kaiserord} and
   * {@code firwin} do.
   *
   * @param cutoff where the gain is one half, 0 to 0.5
   * @param transition the width of the slope, which is centred on the cutoff
   * @param attenuationDb of the stop band, 21 to 150
   */
  public static float[] lowPass(double cutoff, double transition, double attenuationDb) {
    return withUnitSum(windowedSinc(cutoff, transition, attenuationDb));
  }

  /** Designs a band-pass filter with 60 dB of attenuation. */
  public static float[] bandPass(double low, double high, double transition) {
    return bandPass(low, high, transition, DEFAULT_ATTENUATION_DB);
  }

  /**
   * Designs a band-pass filter with a gain of 1 in the middle of the band. Its taps are real, so it
   * also passes the mirror band, −high to −low.
   */
  public static float[] bandPass(double low, double high, double transition, double attenuationDb) {
    Preconditions.within("the low edge over the sample rate", low, 0, 0.5);
    Preconditions.within("the high edge over the sample rate", high, 0, 0.5);
    if (low >= high) {
      throw new IllegalArgumentException("the band's low edge must be below its high edge");
    }
    double[] taps = windowedSinc((high - low) / 2, transition, attenuationDb);
    int middle = taps.length / 2;
    double gain = 0;
    for (int k = 0; k < taps.length; k++) {
      double carrier = StrictMath.cos(Math.PI * (low + high) * (k - middle));
      taps[k] *= carrier;
      gain += taps[k] * carrier;
    }
    return divided(taps, gain);
  }

  /**
   * Designs a root-raised-cosine filter with a gain of 1 at 0 Hz. As the matched filter of {@link
   * Waveforms#shaped}, it gives the symbols back at their own size.
   *
   * @param samplesPerSymbol 1 or more, whole or not
   * @param rolloff the excess bandwidth, 0 to 1
   * @param spanSymbols the whole length in symbols
   */
  public static float[] rootRaisedCosine(double samplesPerSymbol, double rolloff, int spanSymbols) {
    Preconditions.within("samples per symbol", samplesPerSymbol, 1, Double.MAX_VALUE);
    Preconditions.within("rolloff", rolloff, 0, 1);
    Preconditions.within("span", spanSymbols, 1, MAX_TAPS);
    if (samplesPerSymbol * spanSymbols > MAX_TAPS - 1) {
      throw new IllegalArgumentException(
          "the symbol rate is so low that the filter would need over "
              + MAX_TAPS
              + " taps; raise it, or decimate first");
    }
    int middle = (int) (samplesPerSymbol * spanSymbols / 2);
    double[] taps = new double[2 * middle + 1];
    Arrays.setAll(taps, k -> Pulses.rootRaisedCosine((k - middle) / samplesPerSymbol, rolloff));
    return withUnitSum(taps);
  }

  static float[] withUnitSum(double[] taps) {
    double sum = 0;
    for (double tap : taps) {
      sum += tap;
    }
    return divided(taps, sum);
  }

  /** Returns the taps, having checked their number and that each is finite. */
  static float[] checked(float[] taps) {
    Preconditions.within("the number of taps", taps.length, 1, MAX_TAPS);
    for (float tap : taps) {
      Preconditions.finite("a tap", tap);
    }
    return taps;
  }

  private static float[] divided(double[] taps, double divisor) {
    float[] result = new float[taps.length];
    for (int k = 0; k < taps.length; k++) {
      result[k] = (float) (taps[k] / divisor);
    }
    return result;
  }

  private static double[] windowedSinc(double cutoff, double transition, double attenuationDb) {
    if (!(cutoff > 0 && cutoff <= 0.5)) {
      throw new IllegalArgumentException(
          "the cutoff must be above 0 and at most half the sample rate, not " + cutoff + " of it");
    }
    Preconditions.within("the attenuation in dB", attenuationDb, 21, 150);
    Preconditions.within("the transition over the sample rate", transition, 0, 1);
    double length = Math.ceil((attenuationDb - 7.95) / (2.285 * 2 * Math.PI * transition) + 1);
    if (length >= MAX_TAPS) {
      throw new IllegalArgumentException(
          "the filter would need over " + MAX_TAPS + " taps; widen it, or decimate first");
    }
    double beta =
        attenuationDb > 50
            ? 0.1102 * (attenuationDb - 8.7)
            : 0.5842 * StrictMath.pow(attenuationDb - 21, 0.4) + 0.07886 * (attenuationDb - 21);
    int middle = (int) length / 2;
    double[] taps = new double[2 * middle + 1];
    for (int k = -middle; k <= middle; k++) {
      taps[k + middle] = Pulses.sinc(2 * cutoff * k) * Pulses.kaiser((double) k / middle, beta);
    }
    return taps;
  }
}
