package dev.lockstep.sdrdriver.internal;

/** What an open real radio can do. Asking starts no stream. */
public interface RadioProbe {
  /** Returns whether it has the direction, the frequency and the sample rate. */
  boolean supports(boolean transmits, double frequencyHz, double sampleRateHz);

  /** Returns whether it is known to have a reference clock connected. */
  boolean hasClockInput();

  /** Returns its lowest transmit gain. */
  double minTxGainDb();

  /** Returns its highest transmit gain. */
  double maxTxGainDb();
}
