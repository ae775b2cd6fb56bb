package dev.lockstep.calibration.sync.internal;

import java.util.Random;

/**
 * The pilot burst that all transmitters send at once, each on tones of its own.
 *
 * @param transmitters how many share it
 * @param samplesPerChip the sample rate over the beacon's chip rate; even
 * @param periodSamples the length of the Fourier transform whose bins are the tones
 * @param tones how many tones each transmitter has
 * @param scattered whether a transmitter's tones are unevenly spaced. An even comb repeats itself
 *     within the burst, so some slips of a stream would leave it looking the same
 */
public record PilotShape(
    int transmitters, int samplesPerChip, int periodSamples, int tones, boolean scattered) {
  /** The RMS level of pilots and beacons, whose peaks are about twice this. */
  public static final double RMS = 0.45;

  private static final int CHIP_STEP = 128;
  private static final int MIN_SPACING = 4;
  private static final int MARGIN_CHIPS = 8;

  /** A gain and a delay take two tones, and the rest show the noise. */
  private static final int MIN_EVEN_TONES = 4;

  private static final int MIN_SCATTERED_TONES = 6;

  /** The interpolators are exact within this share of the sample rate. */
  private static final double MAX_BAND = 0.7;

  private static final long SCATTER_SEED = 0x746f6e6573L;

  /** Returns version 1's burst: even combs across about 1 MHz. */
  public static PilotShape even(int transmitters, double sampleRateHz) {
    int samplesPerChip = samplesPerChip(sampleRateHz);
    int chips = CHIP_STEP * ((MIN_EVEN_TONES * transmitters + CHIP_STEP - 1) / CHIP_STEP);
    int tones = chips / Math.max(MIN_SPACING, transmitters);
    return new PilotShape(transmitters, samplesPerChip, chips * samplesPerChip, tones, false);
  }

  /** Returns a burst of about 250 µs that covers a message's band, a share of the sample rate. */
  public static PilotShape scattered(int transmitters, double sampleRateHz, double messageBand) {
    int samplesPerChip = samplesPerChip(sampleRateHz);
    double band = Math.max(1.0 / samplesPerChip, Math.min(MAX_BAND, messageBand));
    int spacing = Math.max(MIN_SPACING, transmitters);
    int step = CHIP_STEP * samplesPerChip;
    int steps = (int) Math.ceil(MIN_SCATTERED_TONES * spacing / band / step);
    int period = step * Math.max(steps, sampleRateHz < 2e6 ? 1 : 2);
    int tones = (int) (band * period / spacing + 1e-9);
    return new PilotShape(transmitters, samplesPerChip, period, tones, true);
  }

  /** Chooses a chip rate near 1 MHz, and at most a quarter of the sample rate. */
  private static int samplesPerChip(double sampleRateHz) {
    return Math.max(4, 2 * (int) Math.round(sampleRateHz / 2e6));
  }

  /** Returns the whole burst's length: one period and a cyclic margin on each side. */
  public int samples() {
    return periodSamples + 2 * marginSamples();
  }

  /** Returns the band that pilots and beacons occupy, as a share of the sample rate. */
  public double bandwidth() {
    return Math.max((1 + Beacon.ROLLOFF) / samplesPerChip, toneBand());
  }

  /** Returns the band that the tones span, as a share of the sample rate. */
  public double toneBand() {
    return (double) tones * spacing() / periodSamples;
  }

  /** Returns the energy of one transmitter's burst. */
  public double energy() {
    return RMS * RMS * samples();
  }

  /** Returns the length of each cyclic margin. */
  public int marginSamples() {
    return MARGIN_CHIPS * samplesPerChip;
  }

  /** Returns the signed Fourier bins of one transmitter's tones, in rising order. */
  int[] bins(int transmitter) {
    Random turns = new Random(SCATTER_SEED);
    int[] bins = new int[tones];
    for (int tone = 0; tone < tones; tone++) {
      int place = (transmitter + (scattered ? turns.nextInt(spacing()) : 0)) % spacing();
      bins[tone] = place + spacing() * tone - spacing() * tones / 2;
    }
    return bins;
  }

  private int spacing() {
    return Math.max(MIN_SPACING, transmitters);
  }
}
