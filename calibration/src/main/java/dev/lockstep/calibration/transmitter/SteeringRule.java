package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.dsp.ComplexTaps;
import org.jspecify.annotations.Nullable;

/** How one transmitter turns a receiver's feedback into weights. */
interface SteeringRule {
  void accept(Feedback feedback);

  /** Returns a segment's phase. Segments come in order. */
  double phaseRad(Segment segment);

  /** Returns the weight for each frequency, or null if one phase serves all. */
  default @Nullable ComplexTaps filter() {
    return null;
  }
}
