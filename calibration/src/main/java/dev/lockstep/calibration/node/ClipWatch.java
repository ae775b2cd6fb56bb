package dev.lockstep.calibration.node;

import dev.lockstep.dsp.IqBuffer;

/** Notices a receiver at full scale, by looking at a few of its samples. */
final class ClipWatch {
  private static final int STRIDE = 13;
  private static final int BATCH = 4096;
  private static final int CLIPPED_IN_BATCH = 8;
  private static final float RAIL = 0.99f;

  private int seen;
  private int atRail;
  private boolean unbounded;
  private boolean reported;

  /** Returns true once: when more than 0.2% of the samples first lie at full scale. */
  boolean startsClipping(IqBuffer samples) {
    if (reported || unbounded) {
      return false;
    }
    for (int n = 0; n < samples.length(); n += STRIDE) {
      float size = Math.max(Math.abs(samples.i()[n]), Math.abs(samples.q()[n]));
      // Floats that go past full scale have passed no converter.
      unbounded |= size > 1.01f;
      atRail += size >= RAIL ? 1 : 0;
      seen++;
    }
    if (seen >= BATCH) {
      reported = !unbounded && atRail > (long) seen * CLIPPED_IN_BATCH / BATCH;
      seen = 0;
      atRail = 0;
    }
    return reported;
  }
}
