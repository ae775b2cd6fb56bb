package dev.lockstep.sdrdriver.radio;

import dev.lockstep.sdrdriver.radio.Quirks.Trait;

/** A HackRF's receive gain, in its two stages. */
record HackRfGain(int lnaDb, int vgaDb) {
  /** The top of a MAX2831's three LNA levels, which are 16 dB apart. */
  private static final int MAX2831_LNA_DB = 32;

  private static final int MAX_LNA_DB = 40;
  private static final int MAX_VGA_DB = 62;

  static int lnaStepDb(Quirks model) {
    return model.has(Trait.MAX2831) ? 16 : 8;
  }

  static int maxDb(Quirks model) {
    return MAX_VGA_DB + (model.has(Trait.MAX2831) ? MAX2831_LNA_DB : MAX_LNA_DB);
  }

  /** Gives each stage about half, as the maker advises, with the total rounded down to 2 dB. */
  static HackRfGain split(double db, Quirks model) {
    int step = lnaStepDb(model);
    int total = (int) Math.max(0, Math.min(maxDb(model), db)) / 2 * 2;
    int lna = Math.min(maxDb(model) - MAX_VGA_DB, (total + step) / (2 * step) * step);
    return new HackRfGain(lna, total - lna);
  }

  int totalDb() {
    return lnaDb + vgaDb;
  }
}
