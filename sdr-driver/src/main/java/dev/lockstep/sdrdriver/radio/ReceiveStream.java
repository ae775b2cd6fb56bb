package dev.lockstep.sdrdriver.radio;

import dev.lockstep.dsp.IqBuffer;

/** Samples on their way from the antenna. */
public interface ReceiveStream extends RadioStream {
  /** Reads up to {@code count} samples and returns how many: 0 if none has arrived yet. */
  int read(IqBuffer samples, int offset, int count);
}
