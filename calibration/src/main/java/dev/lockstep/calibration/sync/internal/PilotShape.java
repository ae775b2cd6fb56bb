package dev.lockstep.calibration.sync.internal;

/**
 * The size of the pilot burst that all transmitters send at once.
 *
 * @param transmitters how many share it
 * @param samplesPerChip the sample rate over the pilot's bandwidth; even
 */
public record PilotShape(int transmitters, int samplesPerChip) {
  /** The RMS level of pilots and beacons, whose peaks stay below twice this. */
  static final double RMS = 0.45;

  private static final int CHIP_STEP = 128;
  private static final int MIN_TONES = 4;
  private static final int MIN_SPACING = 4;
  private static final int MARGIN_CHIPS = 8;

  /** Chooses a bandwidth near 1 MHz, and at most a quarter of the sample rate. */
  public static PilotShape of(int transmitters, double sampleRateHz) {
    return new PilotShape(transmitters, Math.max(4, 2 * (int) Math.round(sampleRateHz / 2e6)));
  }

  /** Returns the whole burst's length: one period and a cyclic margin on each side. */
  public int samples() {
    return periodSamples() + 2 * marginSamples();
  }

  /** Returns the band that pilots and beacons occupy, as a share of the sample rate. */
  public double bandwidth() {
    return (1 + Beacon.ROLLOFF) / samplesPerChip;
  }

  /** Returns the energy of one transmitter's burst. */
  public double energy() {
    return RMS * RMS * samples();
  }

  int periodSamples() {
    return chips() * samplesPerChip;
  }

  /** Returns the length of each cyclic margin. */
  public int marginSamples() {
    return MARGIN_CHIPS * samplesPerChip;
  }

  /** Returns how many tones each transmitter has. */
  int tones() {
    return chips() / spacing();
  }

  /** Returns the signed Fourier bin of one tone. The transmitters' combs interleave. */
  int bin(int transmitter, int tone) {
    return transmitter + spacing() * tone - spacing() * tones() / 2;
  }

  private int spacing() {
    return Math.max(MIN_SPACING, transmitters);
  }

  private int chips() {
    return CHIP_STEP * ((MIN_TONES * transmitters + CHIP_STEP - 1) / CHIP_STEP);
  }
}
