package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;

/**
 * Moves the signal from the receiver's sample clock to the radio's own: y[n] = x(n + delay), with
 * an interpolator of 16 taps, or fewer for a narrow band. Ports: {@code in}, {@code segments},
 * {@code out}.
 *
 * <p>{@code .through(new Timing(layout))}
 */
public final class Timing extends SegmentStage<Segment> {
  private final FractionalDelay interpolator;

  /** Makes a timing block for that layout. */
  public Timing(FrameLayout layout) {
    super(
        layout,
        new Input<>("segments", Segment.STREAM),
        FractionalDelay.TAPS + Segment.MAX_DELAY_STEP);
    interpolator = FractionalDelay.upTo(layout.occupiedBand() / 2);
  }

  /** Returns the input for the clock tracker's segments. */
  public Input<Segment[]> segments() {
    return control;
  }

  @Override
  int inputs(Segment segment) {
    return segment.inputs;
  }

  @Override
  int process(Segment segment, IqBuffer x, int from, IqBuffer y, int to) {
    int first = from + segment.inputs - FractionalDelay.AFTER - segment.outputs;
    if (segment.fraction == 0) {
      x.copyTo(first, y, to, segment.outputs);
    } else {
      interpolator.setFraction(segment.fraction);
      interpolator.apply(x, first, y, to, segment.outputs);
    }
    return segment.outputs;
  }
}
