package dev.lockstep.calibration.internal.analysis;

import java.util.Arrays;

/**
 * What the channel holds. A value that cannot be measured is NaN.
 *
 * @param carrier the strongest signal's offset from the tuning, in cycles per sample
 * @param noisePower the noise in the channel's output
 * @param snr the signal's mean power over the noise in the bandwidth, as a ratio
 * @param atDc whether the only signal is at 0 Hz, where it cannot be told from a receiver's DC
 */
public record SignalEstimate(double carrier, double noisePower, double snr, boolean atDc) {
  /** The half-width of a Hann window's main lobe. */
  private static final int LOBE_BINS = 2;

  /** A peak narrower than this is a tone, whose centre is exact already. */
  private static final int TONE_BINS = 8;

  /** How far a modulated signal's centre may be from its carrier, over its width. */
  private static final double CENTRE_ERROR = 0.03;

  /** Combines what one pass has gathered. */
  static SignalEstimate of(Analysis analysis) {
    Spectrogram band = analysis.spectrogram();
    Spectrogram narrow = analysis.channelSpectrogram();
    Channel channel = analysis.channel();
    AnalysisSettings settings = analysis.settings();
    PowerSeries slots = analysis.slots();
    if (narrow.segments() == 0) {
      return new SignalEstimate(Double.NaN, 0, Double.NaN, false);
    }
    double passed = channel.noiseBandwidth();
    double floor = NoiseFloor.ofSpectrum(band.spectrum(), band.segments());
    double dcPower =
        Math.abs(settings.offset()) <= settings.bandwidth() / 2 || !channel.isFiltered()
            ? analysis.extremes().dcPower()
            : 0;
    // Bursts that fill the band raise its floor; the gaps between them then tell more.
    double quiet = NoiseFloor.ofSlots(slots, (double) slots.width() * passed);
    boolean bursts = quiet < floor * passed / 2;
    double noise = bursts ? quiet : floor * passed;

    int decimation = channel.decimation();
    double origin = channel.isFiltered() ? settings.offset() : 0;
    double dc = -origin * decimation;
    double[] spectrum = narrow.spectrum();
    double perBin = floor / decimation / spectrum.length;
    if (!analysis.isComplex() && !channel.isFiltered()) {
      // A real signal's spectrum is its own mirror image.
      Arrays.fill(spectrum, 0, spectrum.length / 2 - LOBE_BINS, perBin);
    }
    Peak any = Peak.find(spectrum, perBin, narrow.segments());
    Peak other = dcPower == 0 ? any : Peak.find(notched(spectrum, dc), perBin, narrow.segments());
    boolean atDc =
        any != null
            && !(bursts && other == null)
            && (other == null
                || (Math.abs(other.centre() - dc) * spectrum.length < TONE_BINS
                    && other.power() < any.power() / 10));
    Peak peak = atDc ? any : other;
    double signal = slots.meanPower() - noise - (atDc ? 0 : dcPower);
    double inBandwidth = channel.isFiltered() ? noise / passed * settings.bandwidth() : noise;
    double snr =
        (peak != null || bursts) && signal > 0 && noise > 0 ? signal / inBandwidth : Double.NaN;
    if (peak == null) {
      return new SignalEstimate(Double.NaN, noise, snr, false);
    }
    double carrier = origin + peak.centre() / decimation;
    if (peak.bins() > TONE_BINS) {
      double tolerance = CENTRE_ERROR * peak.bins() / spectrum.length;
      double mixed = (carrier - settings.offset()) * decimation;
      double line =
          analysis.carrierLine().refine(mixed, tolerance, -settings.offset() * decimation);
      carrier = settings.offset() + line / decimation;
    }
    return new SignalEstimate(
        carrier, noise, snr, atDc && Math.abs(carrier) * decimation * spectrum.length < 0.5);
  }

  /** Returns the spectrum with its bins at DC at the level of their lower neighbour. */
  private static double[] notched(double[] spectrum, double dc) {
    int size = spectrum.length;
    int centre = (int) Math.round((dc + 0.5) * size);
    double level =
        Math.min(
            spectrum[Math.floorMod(centre - LOBE_BINS - 1, size)],
            spectrum[Math.floorMod(centre + LOBE_BINS + 1, size)]);
    double[] notched = spectrum.clone();
    for (int n = centre - LOBE_BINS; n <= centre + LOBE_BINS; n++) {
      notched[Math.floorMod(n, size)] = level;
    }
    return notched;
  }
}
