package dev.lockstep.sdrdriver.radio;

/** A HackRF's receive gain, in its two stages. */
record HackRfGain(int lnaDb, int vgaDb) {
  static final int MAX_DB = 102;

  private static final int MAX_LNA_DB = 40;
  private static final int LNA_STEP_DB = 8;

  /** Gives each stage about half, as the maker advises, with the total rounded down to 2 dB. */
  static HackRfGain split(double db) {
    int total = (int) Math.max(0, Math.min(MAX_DB, db)) / 2 * 2;
    int lna = Math.min(MAX_LNA_DB, (total + LNA_STEP_DB) / (2 * LNA_STEP_DB) * LNA_STEP_DB);
    return new HackRfGain(lna, total - lna);
  }

  int totalDb() {
    return lnaDb + vgaDb;
  }
}
