package dev.lockstep.calibration.internal.analysis;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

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

  /** A signal that spans this share of its channel is wide enough for an echo to tilt it. */
  private static final double WIDEBAND = 0.125;

  /** A wideband signal is tilted if its mean frequency is this share of its width off centre. */
  private static final double TILT = 0.005;

  /** Under 1% of a fading signal's band is this many upper quartiles above that quartile. */
  private static final double STANDS_OUT = 3;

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
    NoiseFloor measured = NoiseFloor.ofSpectrum(band.spectrum(), band.segments());
    double floor = measured.power();
    double dcPower =
        Math.abs(settings.offset()) <= settings.bandwidth() / 2 || !channel.isFiltered()
            ? analysis.statistics().dcPower()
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
    // Above a guard band, a flat signal is the floor itself, and at most a weak DC stands out.
    boolean onlyFloor = peak == null || (atDc && signal < noise);
    boolean trusted =
        measured.supports((bursts ? slots.meanPower() - floor * passed : signal) / passed)
            && !(onlyFloor && measured.hasDips());
    if (!trusted && !bursts) {
      noise = Double.NaN;
    }
    double snr =
        (peak != null || bursts) && signal > 0 && noise > 0 ? signal / inBandwidth : Double.NaN;
    if (peak == null) {
      return new SignalEstimate(Double.NaN, noise, snr, false);
    }
    double[] clean = atDc ? spectrum : notched(spectrum, dc);
    double ceiling = measured.upperQuartile() / decimation / spectrum.length;
    double centre = carrier(analysis, peak, clean, perBin, trusted);
    Peak above = Double.isNaN(centre) ? narrowPeak(clean, ceiling, narrow.segments()) : null;
    if (above != null) {
      centre = carrier(analysis, above, clean, ceiling, true);
    }
    double carrier = origin + centre / decimation;
    return new SignalEstimate(
        carrier, noise, snr, atDc && Math.abs(carrier) * decimation * spectrum.length < 0.5);
  }

  /** Returns a narrow signal that stands well above an uneven floor, if there is one. */
  private static @Nullable Peak narrowPeak(double[] spectrum, double floorPerBin, long segments) {
    Peak peak = Peak.find(spectrum, floorPerBin, segments);
    boolean clear =
        peak != null
            && peak.bins() < WIDEBAND * spectrum.length
            && peak.power() > STANDS_OUT * floorPerBin * peak.bins();
    return clear ? peak : null;
  }

  /** Returns a signal's carrier in the channel's spectrum, in cycles per sample. */
  private static double carrier(
      Analysis analysis, Peak peak, double[] spectrum, double noisePerBin, boolean trusted) {
    double centre = peak.centre();
    if (peak.bins() <= TONE_BINS) {
      return centre;
    }
    double width = (double) peak.bins() / spectrum.length;
    boolean sure = trusted;
    boolean ownLine = trusted;
    if (trusted && width >= WIDEBAND) {
      OccupiedBand band =
          OccupiedBand.of(peak, spectrum, noisePerBin, analysis.channelSpectrogram().segments());
      double tilt = Math.abs(Math.IEEEremainder(band.middle() - centre, 1)) / band.width();
      if (!(tilt <= (band.sharp() ? TILT : CENTRE_ERROR))) {
        centre = Double.isNaN(tilt) ? centre : band.middle();
        sure = band.sharp();
        ownLine = false;
      }
    }
    // The lines are sought in the mixed signal, but an unfiltered channel's spectrum is unmixed.
    double offset = analysis.settings().offset() * analysis.channel().decimation();
    double shift = analysis.channel().isFiltered() ? 0 : offset;
    double line =
        analysis.carrierLine().find(centre - shift, CENTRE_ERROR * width, -offset, ownLine);
    return !Double.isNaN(line) ? line + shift : sure ? centre : Double.NaN;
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
