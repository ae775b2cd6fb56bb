package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;

/**
 * Applies the steering's weights: y = e^(jθ)·(h ∗ x), where h is a weight for each frequency. With
 * or without h it delays by half the layout's precoder taps, which the framer has allowed for.
 * Ports: {@code in}, {@code weights}, {@code out}.
 *
 * <p>{@code .through(new Precoder(layout))}
 */
public final class Precoder extends SegmentStage<Weights> {
  private final int delay;

  /** Makes a precoder for that layout. */
  public Precoder(FrameLayout layout) {
    super(layout, new Input<>("weights", Weights.STREAM), layout.precoderTaps());
    delay = layout.precoderTaps() / 2;
  }

  /** Returns the input for the steering's weights. */
  public Input<Weights[]> weights() {
    return control;
  }

  @Override
  int inputs(Weights weights) {
    return weights.samples();
  }

  @Override
  int process(Weights weights, IqBuffer x, int from, IqBuffer y, int to) {
    weights.apply(x, weights.filter() == null ? from - delay : from, y, to, weights.samples());
    return weights.samples();
  }
}
