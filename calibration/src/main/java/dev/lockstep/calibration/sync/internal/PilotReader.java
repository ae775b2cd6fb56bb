package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.IqBuffer;
import java.util.List;

/** Measures every transmitter in one received pilot burst. */
public interface PilotReader {
  /** Reads a frame's whole burst, margins included, and returns a reading for each transmitter. */
  List<PilotReading> read(long frame, IqBuffer burst, int offset);

  /** Returns the power per sample of white noise as dense as that in the last burst's band. */
  double noisePower();

  /** Returns the power of all but the pilots in the last burst: noise, DC and carrier leak. */
  double otherPower();
}
