package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.flowgraph.Input;

/**
 * Corrects the radio's carrier, and moves the signal off its tuning: y[n] = x[n]·e^(j(θ + 2πf·n)),
 * with θ and f from each segment. Ports: {@code in}, {@code segments}, {@code out}.
 *
 * <p>{@code .through(new Carrier(layout))}
 */
public final class Carrier extends SegmentStage<Segment> {
  private final Oscillator oscillator = new Oscillator();

  /** Makes a carrier block for that layout. */
  public Carrier(FrameLayout layout) {
    super(layout, new Input<>("segments", Segment.STREAM), 0);
  }

  /** Returns the input for the clock tracker's segments. */
  public Input<Segment[]> segments() {
    return control;
  }

  @Override
  int inputs(Segment segment) {
    return segment.outputs;
  }

  @Override
  int process(Segment segment, IqBuffer x, int from, IqBuffer y, int to) {
    oscillator.setPhase(segment.phaseRad);
    oscillator.setFrequency(segment.cyclesPerSample);
    oscillator.rotate(x, from, y, to, segment.outputs);
    return segment.outputs;
  }
}
