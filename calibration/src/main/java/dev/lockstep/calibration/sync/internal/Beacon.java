package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;

/**
 * What a transmitter sends until it is found: QPSK chips on its own sample clock. I carries a short
 * code, which gives the receiver timing and carrier offset. Q carries a code that moves on by one
 * chip every period, which tells it the period's number.
 */
public final class Beacon {
  /** Chips in one period. */
  static final int CHIPS = 1024;

  /** How many periods pass before their numbers repeat: about two seconds or more. */
  public static final int PERIODS = 2048;

  static final double ROLLOFF = 0.35;

  /** A table then takes half a megabyte. */
  private static final int MOST_TABLED_SAMPLES_PER_CHIP = 32;

  private static final long SEED = 0x626561636f6eL;

  private final IqBuffer codes = new IqBuffer(PERIODS);

  /** Makes the beacon of one transmitter. */
  public Beacon(int transmitter) {
    Psk.QPSK.symbols(SEED + transmitter).render(0, codes, 0, PERIODS);
  }

  /** Returns the beacon's samples. Period p begins at sample p · 1024 · samplesPerChip. */
  public Waveform waveform(int samplesPerChip) {
    Waveform exact = shaped(samplesPerChip, false);
    return samplesPerChip > MOST_TABLED_SAMPLES_PER_CHIP
        ? exact
        : new BeaconTable(exact, shaped(samplesPerChip, true), samplesPerChip);
  }

  /** Returns the samples worked out, with the counting code as sent or else running straight on. */
  Waveform shaped(int samplesPerChip, boolean unbroken) {
    Waveform chips =
        (start, out, offset, count) -> {
          for (int n = 0; n < count; n++) {
            int chip = Math.floorMod(start + n, CHIPS);
            int period = Math.floorMod(Math.floorDiv(start + n, CHIPS), PERIODS);
            out.i()[offset + n] = (float) PilotShape.RMS * timingChip(chip);
            int counted = unbroken ? (int) (start + n) : chip + period;
            out.q()[offset + n] = (float) PilotShape.RMS * countingChip(counted);
          }
        };
    return Waveforms.shaped(chips, samplesPerChip, ROLLOFF);
  }

  /** Returns the latest sample, up to {@code now}, at which a period of that number began. */
  public static long periodStart(int period, long now, int samplesPerChip) {
    long periodSamples = (long) CHIPS * samplesPerChip;
    long current = Math.floorDiv(now, periodSamples);
    return (current - Math.floorMod(current - period, PERIODS)) * periodSamples;
  }

  /** Returns the I of a chip, ±1/√2. */
  float timingChip(int chip) {
    return codes.i()[chip];
  }

  /** Returns the Q, ±1/√2, of the chip whose place and period number add up to {@code sum}. */
  float countingChip(int sum) {
    return codes.q()[sum & (PERIODS - 1)];
  }
}
