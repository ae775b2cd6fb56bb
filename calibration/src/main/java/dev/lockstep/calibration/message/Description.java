package dev.lockstep.calibration.message;

import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.dsp.IqBuffer;

/** A user's message as a receiver knows it, without a copy. */
record Description(MessageSettings settings, double rms, double bandwidthHz) implements Content {
  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    throw new IllegalStateException("this message was opened for a receiver, so it has no samples");
  }
}
